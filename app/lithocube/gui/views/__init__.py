"""A folder for each panel of the window. They listen to the session, never to each other."""
