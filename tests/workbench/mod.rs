//! Replay, plug-ins and the explorer.
