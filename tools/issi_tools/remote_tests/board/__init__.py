"""Code that runs on the target. The host reads these files as text and never imports them."""
