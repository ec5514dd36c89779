//! Plain signal processing on slices. Nothing here knows of hearts.
