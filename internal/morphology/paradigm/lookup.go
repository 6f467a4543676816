package paradigm

import (
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A lookup is a form under which a reading may be listed.
type lookup struct {
	key         uint64
	choices     choices
	written     Spelling
	hasEnclitic bool
}

// appendLookups appends a reading's base, and then what an informal writer may have meant by it.
func appendLookups(dst []lookup, r *clitic.Reading) []lookup {
	form, c := choicesOf(r)
	hasEnclitic := r.Pronoun != "" || r.Tail != ""
	dst = append(dst, lookup{arabic.Key(form), c, spellingOf(form), hasEnclitic})
	form, c[spellingFacet] = informal(r)
	if form != "" {
		dst = append(dst, lookup{arabic.Key(form), c, spellingOf(form), hasEnclitic})
	}
	return dst
}

// choicesFor returns all the word's choices, if it stands for a form of the given spelling.
func (l *lookup) choicesFor(listed Spelling) choices {
	c := l.choices
	if how := departure(l.written, listed, l.hasEnclitic); c[spellingFacet] == asListed || how == misread {
		c[spellingFacet] = how
	}
	return c
}
