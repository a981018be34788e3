"""Every way to install."""
