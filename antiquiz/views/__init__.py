"""What there is to see and read, as plain data that the app, plain mode and the worksheets all show."""
