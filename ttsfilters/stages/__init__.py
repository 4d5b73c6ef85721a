"""The nine stages: functions from an iterator of records to an iterator of records."""
