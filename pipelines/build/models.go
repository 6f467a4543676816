package build

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/estimate"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// The forms in which a model can be written.
const (
	arpaFormat    = "arpa"
	binaryFormat  = "binary"
	compactFormat = "compact"
	ngramsFormat  = "ngrams"
	countsFormat  = "counts"
)

var modelFormats = []string{arpaFormat, binaryFormat, compactFormat, ngramsFormat, countsFormat}

// partsOrder is the order that Khemakhem et al. use for words cut in five.
const partsOrder = 7

// model is one language model of a build.
type model struct {
	row scheme.Scheme
	// tokens is the scheme's name, or segmenting.Spelling for the detokenizer's own model.
	tokens  string
	formats []string
	params  estimate.Params // without its outputs
}

// stem is the path of the model's files within the build, without an extension.
func (m model) stem() string {
	if m.tokens == segmenting.Spelling {
		return fmt.Sprintf("%s/%dgram-detok", m.row.Name, m.params.Order)
	}
	return fmt.Sprintf("%s/%dgram", m.row.Name, m.params.Order)
}

// paramsIn returns the parameters that write the model into a build's folder.
func (p *plan) paramsIn(dir string, job stage.Job, m model) estimate.Params {
	path := func(format, extension string) string {
		if !slices.Contains(m.formats, format) {
			return ""
		}
		return store.Join(dir, m.stem()+extension)
	}
	params := m.params
	if m.tokens != segmenting.Spelling { // a list of segmented tokens is no vocabulary for whole words
		params.WordsFile = p.words.path(job)
	}
	params.EscapeMoses = p.EscapeMoses
	params.ARPA = path(arpaFormat, ".arpa"+compression.Format(p.Compression).Extension())
	params.Binary, params.Compact = path(binaryFormat, ".bin"), path(compactFormat, ".compact.bin")
	params.Table, params.Counts = path(ngramsFormat, ".ngrams"), path(countsFormat, ".counts")
	return params
}

func (p *plan) planModels() error {
	for _, name := range slices.Sorted(maps.Keys(p.Orders)) {
		if !p.hasScheme(name) {
			return fmt.Errorf("orders names %s, which is not among the schemes: add it there or remove it here", name)
		}
	}
	shared := p.params(cmp.Or(p.Order, defaultOrder), p.budget.TaskBytes)
	if err := shared.Validate(); err != nil {
		return err
	}
	for _, row := range p.rows {
		for _, order := range p.ordersOf(row) {
			m := model{row: row, tokens: row.Name, formats: p.Formats, params: shared}
			m.params.Order, m.params.Prune = order, shared.Prune[:min(len(shared.Prune), max(order, 0))]
			if err := m.params.Validate(); err != nil {
				return err
			}
			if len(m.formats) > 0 {
				p.models = append(p.models, m)
			}
		}
	}
	if p.needsDetokenizerModel() {
		shared.MostFrequent = 0 // a size that suits segmented tokens is too small for whole words
		p.models = append(p.models,
			model{scheme.Scheme{Name: "UT"}, segmenting.Spelling, []string{binaryFormat}, shared})
	}
	return nil
}

func (p *plan) ordersOf(row scheme.Scheme) []int {
	for name, orders := range p.Orders {
		if strings.EqualFold(name, row.Name) {
			return slices.Compact(slices.Sorted(slices.Values(orders)))
		}
	}
	if row.Parts {
		return []int{cmp.Or(p.Order, partsOrder)}
	}
	return []int{cmp.Or(p.Order, defaultOrder)}
}

// needsDetokenizerModel reports whether a method needs a model of whole words that no scheme provides.
func (p *plan) needsDetokenizerModel() bool {
	provided := p.norm != arabic.Reduced && slices.ContainsFunc(p.models, func(m model) bool {
		builtIn, err := scheme.Lookup(m.row.Name)
		return err == nil && builtIn.Same(scheme.Scheme{}) && slices.Contains(m.formats, binaryFormat)
	})
	return !provided && slices.ContainsFunc(p.methods, detok.Method.NeedsLM)
}
