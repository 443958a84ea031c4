"""MCAP files: by their index through rosbags, or front to back where that is lost."""

from collections.abc import Collection, Iterator
from pathlib import Path

from mcap import records
from mcap.stream_reader import StreamReader, breakup_chunk
from rosbags.interfaces import ConnectionExtRosbag2, MessageDefinitionFormat
from rosbags.rosbag2.storage_mcap import McapReader

from closecall.io.storage.part import (
    Definition,
    Key,
    Offered,
    Survey,
    Topic,
    keep_wanted,
    ros2_name,
    survey_by_reading,
)

MAGIC = b"\x89MCAP0\r\n"


class McapPart:
    """One MCAP file."""

    def __init__(self, path: Path) -> None:
        self._path, self._cut_off = path, False

    def _indexed(self) -> McapReader | None:
        reader = McapReader(self._path)
        try:
            reader.open()
        except Exception:
            return None
        # Without message indexes, rosbags would silently read nothing.
        indexed = sum(sum(chunk.channel_count.values()) for chunk in reader.chunks)
        if reader.chunks and indexed == reader.metadata.message_count:
            return reader
        reader.close()
        return None

    def survey(self) -> Survey:
        """Count the messages that can be read."""
        reader = self._indexed()
        if reader is None:
            return survey_by_reading(self._scan(), False)._replace(cut_off=self._cut_off)
        topics = []
        for each in reader.connections:
            assert isinstance(each.ext, ConnectionExtRosbag2)
            idl = each.msgdef.format == MessageDefinitionFormat.IDL
            definition = Definition(each.msgdef.data, idl, each.ext.serialization_format)
            offered = Offered.of(each.ext.offered_qos_profiles)
            topics.append(Topic(each.topic, each.msgtype, each.msgcount, definition, offered))
        survey = Survey(topics, reader.metadata.start_time, reader.metadata.end_time - 1)
        reader.close()
        return survey

    def messages(self, wanted: Collection[Key]) -> Iterator[tuple[Key, int, bytes]]:
        """Yield the topic, the time of arrival and the bytes."""
        reader = self._indexed()
        if reader is None:
            yield from keep_wanted(self._scan(), wanted)
            return
        try:
            chosen = [each for each in reader.connections if (each.topic, each.msgtype) in wanted]
            for connection, arrival, data in reader.messages(chosen):
                yield (connection.topic, connection.msgtype), arrival, data
        finally:
            reader.close()

    def _scan(self) -> Iterator[tuple[Topic, int, bytes]]:
        schemas, topics = {}, {}
        for record in self._records():
            if isinstance(record, records.Schema):
                schemas[record.id] = record
            elif isinstance(record, records.Channel) and record.id not in topics:
                schema = schemas.get(record.schema_id, records.Schema(0, b"", "", ""))
                text, idl = schema.data.decode(errors="replace"), "idl" in schema.encoding
                definition = Definition(text, idl, record.message_encoding)
                about = definition, Offered.of(record.metadata.get("offered_qos_profiles", ""))
                topics[record.id] = Topic(record.topic, ros2_name(schema.name), 0, *about)
            elif isinstance(record, records.Message) and record.channel_id in topics:
                yield topics[record.channel_id], record.log_time, record.data

    def _records(self) -> Iterator[records.McapRecord]:
        """Read up to the first damage. Outside a chunk, only the next record proves one whole."""
        held: list[records.McapRecord] = []
        with self._path.open("rb") as file:
            size = self._path.stat().st_size
            reader = StreamReader(file, emit_chunks=True, record_size_limit=size)
            try:
                for record in reader.records:
                    yield from held
                    held = [record]
                    if isinstance(record, records.Chunk):
                        yield from breakup_chunk(record, validate_crc=True)
            except Exception:
                self._cut_off = True
