"""What every picture is made of: shapes, type, tables and charts, and how they are drawn."""
