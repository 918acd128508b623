"""One stem: which logs to cut from it, found by sawing as few of them as will do."""
