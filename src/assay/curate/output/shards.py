"""Write Parquet as rows arrive: one file, or a config's `train-*.parquet` shards."""

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

ROW_GROUP_BYTES = 16 << 20
SHARD_BYTES = 500 << 20


class BackgroundWriter:
    """A Parquet file. One row group is encoded on another core while the next is being made."""

    def __init__(self, path: Path, schema: pa.Schema) -> None:
        self.bytes = self._flushed_bytes = 0
        self._waiting: list[pa.Table] = []
        self._writer = pq.ParquetWriter(path, schema)
        self._thread = ThreadPoolExecutor(1)
        self._writing: Future[None] | None = None

    def write(self, table: pa.Table) -> None:
        self._waiting.append(table)
        self.bytes += table.nbytes
        if self.bytes - self._flushed_bytes >= ROW_GROUP_BYTES:
            self._flush()

    def close(self) -> None:
        self._flush()
        self._wait()
        self._thread.shutdown()
        self._writer.close()

    def _flush(self) -> None:
        if self._waiting:
            self._wait()
            self._writing = self._thread.submit(self._write_group, self._waiting)
            self._waiting, self._flushed_bytes = [], self.bytes

    def _write_group(self, tables: list[pa.Table]) -> None:
        self._writer.write_table(pa.concat_tables(tables).combine_chunks())

    def _wait(self) -> None:
        if self._writing:
            self._writing.result()


class ShardWriter:
    def __init__(self, folder: Path, schema: pa.Schema) -> None:
        folder.mkdir(parents=True)
        self.folder, self.schema = folder, schema
        self.rows = 0
        self._shards: list[BackgroundWriter] = []
        self._open_shard()

    @property
    def bytes(self) -> int:
        return sum(shard.bytes for shard in self._shards)

    @property
    def file_bytes(self) -> int:
        return sum(path.stat().st_size for path in self.folder.iterdir())

    def write(self, table: pa.Table) -> None:
        if not table.num_rows:
            return
        if self._shards[-1].bytes >= SHARD_BYTES:
            self._shards[-1].close()
            self._open_shard()
        self._shards[-1].write(table)
        self.rows += table.num_rows

    def close(self) -> None:
        self._shards[-1].close()
        count = len(self._shards)
        for index in range(count):
            name = f"train-{index:05d}-of-{count:05d}.parquet"
            (self.folder / f"{index}.part").rename(self.folder / name)

    def _open_shard(self) -> None:
        path = self.folder / f"{len(self._shards)}.part"
        self._shards.append(BackgroundWriter(path, self.schema))
