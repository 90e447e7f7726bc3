"""The stream that joins the commands. `blocks` is the way in. See docs/stream.md."""
