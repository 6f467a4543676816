package phrase

import "github.com/wasl-nlp/wasl/internal/mt/bitext"

// CountLinks marks a pair's links in its empty cells of a [bitext.Grid], and adds its words to the totals.
func CountLinks(pair bitext.Pair, cells []float32, totals bitext.Totals) {
	var sourceLinked, targetLinked [bitext.MaxLength]bool
	for _, link := range pair.Links {
		cells[int(link.Source)*len(pair.Target)+int(link.Target)] = 1
		sourceLinked[link.Source], targetLinked[link.Target] = true, true
		totals.Source.Linked[pair.Source[link.Source]]++
		totals.Target.Linked[pair.Target[link.Target]]++
	}
	for i, word := range pair.Source {
		if !sourceLinked[i] {
			totals.Source.Unlinked[word]++
		}
	}
	for j, word := range pair.Target {
		if !targetLinked[j] {
			totals.Target.Unlinked[word]++
		}
	}
}

// A Lexicon turns counts of links into word translation probabilities. An unlinked word translates the null word.
type Lexicon struct{ source, target lexiconSide }

type lexiconSide struct {
	bitext.SideTotals
	allUnlinked int64
}

// NewLexicon returns the lexicon of a whole corpus's totals.
func NewLexicon(totals bitext.Totals) *Lexicon {
	return &Lexicon{
		source: lexiconSide{totals.Source, totals.Source.AllUnlinked()},
		target: lexiconSide{totals.Target, totals.Target.AllUnlinked()},
	}
}

// weigh gives each word its mean probability given the words that it is linked to. All of a word's links lie
// inside any phrase pair that holds it, so a lexical weight is a product of these.
func (l *Lexicon) weigh(pair bitext.Pair, linkCounts []float32, source, target *side) {
	for _, link := range pair.Links {
		count := float64(linkCounts[int(link.Source)*len(pair.Target)+int(link.Target)])
		source.weights[link.Source] += count / l.target.total(pair.Target[link.Target])
		target.weights[link.Target] += count / l.source.total(pair.Source[link.Source])
	}
	l.source.average(pair.Source, source)
	l.target.average(pair.Target, target)
}

func (l lexiconSide) total(word uint32) float64 { return float64(l.Linked[word] + l.Unlinked[word]) }

func (l lexiconSide) average(words []uint32, s *side) {
	for i, word := range words {
		if links := len(s.links[i]); links > 0 {
			s.weights[i] /= float64(links)
		} else {
			s.weights[i] = float64(l.Unlinked[word]) / float64(l.allUnlinked)
		}
	}
}
