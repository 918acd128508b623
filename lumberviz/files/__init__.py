"""Reading and writing: tables, harvester files and projects."""
