"""Problems that repeat each other, or a benchmark's."""
