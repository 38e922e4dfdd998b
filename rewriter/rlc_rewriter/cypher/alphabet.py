"""The characters that Cypher takes for spaces and for parts of arrows."""

# Only what both versions of Cypher agree on. U+0085 and U+00AD can be part of a name in Cypher 5.
SPACES = (
    " \t\n\v\f\r\x1c\x1d\x1e\x1f\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a"
    "\u2028\u2029\u202f\u205f\u3000"
)
DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\ufe58\ufe63\uff0d"
LEFT_HEADS = "\u27e8\u3008\ufe64\uff1c"
RIGHT_HEADS = "\u27e9\u3009\ufe65\uff1e"
