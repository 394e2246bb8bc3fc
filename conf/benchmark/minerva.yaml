# Minerva Math: undergraduate science problems. Ranks as math500 does.
name: minerva
