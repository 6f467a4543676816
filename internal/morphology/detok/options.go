package detok

import (
	"errors"
	"fmt"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Enrichment is a way from reduced tokens to words in their full spelling (El Kholy and Habash 2010, section 4.3).
type Enrichment string

// The enrichments.
const (
	NoEnrichment Enrichment = ""
	Joint        Enrichment = "joint" // the table maps reduced tokens to enriched words
	After        Enrichment = "after" // the analyser enriches the joined, reduced line
)

// ParseEnrichment reads the name of an enrichment; the empty name means none.
func ParseEnrichment(name string) (Enrichment, error) {
	switch e := Enrichment(strings.ToLower(name)); e {
	case NoEnrichment, Joint, After:
		return e, nil
	}
	return "", fmt.Errorf("unknown enrichment %q: use %s or %s", name, Joint, After)
}

// Options say what a Detokenizer reads and how it joins it.
type Options struct {
	Scheme      scheme.Scheme
	Norm        arabic.Norm // of the tokens
	Method      Method
	Enrichment  Enrichment
	Punctuation bool // space punctuation as people write it

	Entries []Entry      // the table, as Sum leaves it, for the methods with T
	LM      *ngram.Model // of the table's surfaces, for the methods with LM
	Speller Speller      // After needs it; Joint asks it for a second opinion
	// Expected, unless nil, has the tokens of all the words that will be joined. Only those are indexed.
	Expected map[string]bool
}

// Validate reports settings that contradict each other. It does not look at the resources.
func (o *Options) Validate() error {
	switch {
	case o.Enrichment != NoEnrichment && o.Norm != arabic.Reduced:
		return fmt.Errorf("enrichment starts from reduced tokens, but the norm is %s: set the norm to red, "+
			"or do not enrich", o.Norm)
	case o.Enrichment == Joint && !o.Method.NeedsTable():
		return fmt.Errorf("joint enrichment goes through a table, which method %s does not use: "+
			"choose a method with T, or enrich after", o.Method)
	}
	return nil
}

func (o *Options) checkResources() error {
	switch {
	case o.Method.NeedsLM() && o.LM == nil:
		return fmt.Errorf("method %s needs a language model of unsegmented text", o.Method)
	case o.Enrichment == After && o.Speller == nil:
		return errors.New("enriching afterwards needs an analyser")
	}
	return o.Validate()
}

func (o *Options) reducedOutput() bool { return o.Norm == arabic.Reduced && o.Enrichment != Joint }

// restoresBases reports whether the scheme respells bases and knows clitics from affixes.
// Under any other, tokens are slices of their word, and there is nothing for rules to undo.
func (o *Options) restoresBases() bool { return !o.Scheme.Parts && !o.Scheme.Affixes }
