"""The store's format. A released step never changes: a new one is added below it."""

APPLICATION_ID = 0x43434C4C  # "CCLL"

MIGRATIONS: list[list[str]] = [
    [
        """CREATE TABLE settings (
            id TEXT PRIMARY KEY,  -- a digest of content
            content TEXT NOT NULL  -- JSON: all that shapes the values
        )""",
        """CREATE TABLE recordings (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            settings TEXT NOT NULL REFERENCES settings,
            content TEXT NOT NULL,  -- a digest of the frames, whatever the file's name or format
            drive TEXT NOT NULL,  -- a digest of the ego's motion alone
            path TEXT NOT NULL,
            ego TEXT NOT NULL,
            objects TEXT NOT NULL,
            simulated INTEGER NOT NULL,
            first_stamp INTEGER NOT NULL,  -- ns
            last_stamp INTEGER NOT NULL,
            frames INTEGER NOT NULL,
            sightings INTEGER NOT NULL,
            set_aside TEXT NOT NULL,  -- JSON: sightings by reason
            notes TEXT NOT NULL,  -- JSON: what was skipped, assumed or repaired
            version TEXT NOT NULL,
            analysed TEXT NOT NULL,  -- UTC
            UNIQUE (content, settings)
        )""",
        "CREATE INDEX recordings_by_drive ON recordings (drive)",
        "CREATE INDEX recordings_by_path ON recordings (path)",
        """CREATE TABLE exposure (
            recording INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
            from_kmh INTEGER NOT NULL,
            to_kmh INTEGER NOT NULL,
            seconds REAL NOT NULL,
            metres REAL NOT NULL,
            PRIMARY KEY (recording, from_kmh)
        ) WITHOUT ROWID""",
        """CREATE TABLE peaks (
            recording INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
            measure TEXT NOT NULL,
            value REAL NOT NULL,
            stamp INTEGER NOT NULL,  -- ns
            ego_speed REAL NOT NULL,  -- m/s
            ego_x REAL NOT NULL,
            ego_y REAL NOT NULL,
            object_id TEXT NOT NULL,
            object_class TEXT NOT NULL,
            distance REAL NOT NULL,  -- m, between the centres
            set_aside TEXT  -- the reason, or NULL if the peak counts
        )""",
        "CREATE INDEX peaks_by_recording ON peaks (recording, measure)",
        """CREATE TABLE clips (
            recording INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
            measure TEXT NOT NULL,
            stamp INTEGER NOT NULL,  -- of the peak
            aside INTEGER NOT NULL,  -- the peak is set aside
            severity REAL NOT NULL,  -- its value, with larger being worse
            frames INTEGER NOT NULL,
            data BLOB NOT NULL,  -- an .npz file; see events/clips.py
            UNIQUE (recording, measure, stamp, aside, severity)
        )""",
        # Not tied to a row of recordings, so that it outlives an analysis. The latest one holds.
        """CREATE TABLE reviews (
            content TEXT NOT NULL,  -- of the recording
            measure TEXT NOT NULL,
            stamp INTEGER NOT NULL,  -- of the peak
            object_id TEXT NOT NULL,
            counts INTEGER NOT NULL,  -- 0 excludes the peak, 1 restores it
            reason TEXT NOT NULL,
            decided TEXT NOT NULL,  -- UTC
            UNIQUE (content, measure, stamp, object_id, decided)
        )""",
    ],
]
"""The statements that lead from each version to the next, starting from an empty file."""
