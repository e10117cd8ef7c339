"""Tables, charts and sentences, shared by the app, plain mode and the worksheets."""
