"""The method of Belmokhtar, Bratcu and Dolgui (2006). docs/model.md gives its programs and our departures."""
