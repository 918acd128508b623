"""`python -m lumberviz`."""

from lumberviz.cli.main import main

raise SystemExit(main())
