"""The folder that curation writes: Parquet configs, the card, exports, and the way to the hub."""
