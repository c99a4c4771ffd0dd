"""The web's conventions, for crawlers, feed readers and browsers."""
