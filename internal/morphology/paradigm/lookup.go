package paradigm

import (
	"iter"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A lookup is a form under which a reading may be listed.
type lookup struct {
	reading *clitic.Reading
	key     uint64
	choices choices
	written Spelling
}

// lookups yields a reading's base, and then what an informal writer may have meant by it.
func lookups(r *clitic.Reading) iter.Seq[lookup] {
	return func(yield func(lookup) bool) {
		form, c := choicesOf(r)
		if !yield(lookup{r, arabic.Key(form), c, spellingOf(form)}) {
			return
		}
		form, c[spellingFacet] = informal(r)
		if form != "" {
			yield(lookup{r, arabic.Key(form), c, spellingOf(form)})
		}
	}
}

// choicesFor returns all the word's choices, if it stands for a form of the given spelling.
func (l *lookup) choicesFor(listed Spelling) choices {
	c := l.choices
	if how := departure(l.reading, l.written, listed); c[spellingFacet] == asListed || how == misread {
		c[spellingFacet] = how
	}
	return c
}
