"""The generated corpus that runs offline."""
