"""The site: settings, command line, embedded services, and the pages that read across apps."""
