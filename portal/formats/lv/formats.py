# In figures, since a month's name would have to be declined to fit each sentence.
DATE_FORMAT = "d.m.Y"
DATETIME_FORMAT = "d.m.Y, H:i"
