"""What differs in a browser, and the building of the site that runs the app there."""
