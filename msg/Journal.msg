# From the threat node to the recorder, on a hidden topic. An entry is sent again if a recorder
# has missed it. Other programs read Threats and Supplement.

string launch       # tells the nodes of one launch; empty if they were started singly
string source       # tells one start of the threat node
uint64 number       # counts that source's entries from 1
string notes        # JSON: all that the source has skipped, assumed or repaired so far
string[] marks      # notes on the latest frame. An entry with these holds no messages.
uint8[] supplement  # packed columns, then a serialized Supplement; empty if nothing was assessed
uint8[] threats     # a serialized Threats
