"""What to show, as plain data: tables, charts, drawings and sentences. Every front end draws these."""
