//! What the course needs: older spellings, beginners' mistakes and textbook code.
