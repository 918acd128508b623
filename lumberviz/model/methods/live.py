"""Through and through: every board is as thick as its flitch, and is only edged."""

from lumberviz.model.methods.method import Method, Stage

EDGED = Stage(upright=True)
LIVE = Method("live", "Live (through and through)", ((EDGED,),), gangs_whole_log=True)
