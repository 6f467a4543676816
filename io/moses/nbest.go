package moses

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/mt/nbest"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/corpus"
)

const (
	// unnamedFeature is for values that follow no label, as in Pharaoh's lists.
	unnamedFeature = "scores"
	// maxSkipped bounds the empty lists that one damaged sentence number can make.
	maxSkipped = 10000
	// maxValue leaves room to square and sum values while tuning.
	maxValue = 1e100
)

// AppendNBest appends one sentence's list in the layout of current Moses:
//
//	0 ||| the old book ||| LM0= -12.5 TranslationModel0= -1.2 -3 ||| -4.25
func AppendNBest(dst []byte, sentence int, list nbest.List) []byte {
	for _, h := range list {
		dst = append(strconv.AppendInt(dst, int64(sentence), 10), " ||| "...)
		dst = append(clean.AppendMosesEscaped(dst, []byte(h.Text)), " |||"...)
		for _, feature := range h.Features {
			dst = append(append(append(dst, ' '), feature.Name...), '=')
			for _, value := range feature.Values {
				dst = appendValue(append(dst, ' '), value)
			}
		}
		dst = append(appendValue(append(dst, " ||| "...), h.Score), '\n')
	}
	return dst
}

func appendValue(dst []byte, value float64) []byte {
	return strconv.AppendFloat(dst, value, 'g', 9, 64)
}

// ReadNBest returns the list of each sentence from 0 to the file's last; those
// that the file skips are empty. Features may be labelled in the old way
// ("lm: -12.5") or the new ("LM0= -12.5"). Phrase boundaries such as |0-1| and
// alignments after the score are left out. An empty encoding is detected.
func ReadNBest(ctx context.Context, path, encoding string) ([]nbest.List, error) {
	lines, err := corpus.Open(ctx, path, corpus.Options{Verbatim: true, Format: corpus.Text, Encoding: encoding})
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	var parser nbestParser
	for lines.Scan() {
		if err := parser.add(lines.Text()); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, lines.Line(), err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if parser.lists == nil {
		return nil, fmt.Errorf("%s holds no n-best list", path)
	}
	if skipped := slices.IndexFunc(parser.lists, func(l nbest.List) bool { return l == nil }); skipped >= 0 {
		slog.Warn(fmt.Sprintf("%s skips sentences, first number %d: their translations are empty", path, skipped))
	}
	return parser.lists, nil
}

type nbestParser struct {
	lists  []nbest.List
	widths map[string]int // how many values each feature has
}

func (p *nbestParser) add(line string) error {
	if strings.TrimSpace(line) == "" {
		return nil
	}
	fields := strings.SplitN(line, "|||", 5)
	if len(fields) < 4 {
		return fmt.Errorf(`found %d of the 4 fields of "sentence ||| text ||| features ||| score"`, len(fields))
	}
	sentence, err := p.sentence(strings.TrimSpace(fields[0]))
	if err != nil {
		return err
	}
	h := nbest.Hypothesis{Text: plainText(fields[1])}
	if h.Features, err = parseFeatures(fields[2]); err != nil {
		return err
	}
	if h.Score, err = parseValue(strings.TrimSpace(fields[3])); err != nil {
		return fmt.Errorf("the score: %w", err)
	}
	if err := p.validateWidths(h.Features); err != nil {
		return err
	}
	p.lists = append(p.lists, make([]nbest.List, sentence+1-len(p.lists))...)
	p.lists[sentence] = append(p.lists[sentence], h)
	return nil
}

func (p *nbestParser) sentence(field string) (int, error) {
	sentence, err := strconv.Atoi(field)
	switch last := len(p.lists) - 1; {
	case err != nil || sentence < 0:
		return 0, fmt.Errorf("%.40q is not a sentence number", field)
	case sentence < last:
		return 0, fmt.Errorf("sentence %d follows sentence %d: lists must be in order, "+
			"so renumber those that were joined", sentence, last)
	case sentence > last+maxSkipped:
		return 0, fmt.Errorf("sentence %d skips too many: number the sentences from 0", sentence)
	}
	return sentence, nil
}

func (p *nbestParser) validateWidths(features []nbest.Feature) error {
	if p.widths == nil {
		p.widths = map[string]int{}
	}
	for _, feature := range features {
		width, seen := p.widths[feature.Name]
		switch {
		case len(feature.Values) == 0:
			return fmt.Errorf("feature %.40q has no value", feature.Name)
		case !seen:
			p.widths[feature.Name] = len(feature.Values)
		case width != len(feature.Values):
			return fmt.Errorf("feature %.40q has %d values, but %d on earlier lines",
				feature.Name, len(feature.Values), width)
		}
	}
	return nil
}

var phraseBoundary = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\|\d+-\d+(,.*)?\|$`) })

func plainText(field string) string {
	tokens := slices.DeleteFunc(strings.Fields(field), func(token string) bool {
		return token[0] == '|' && phraseBoundary().MatchString(token)
	})
	return clean.UnescapeMoses(strings.Join(tokens, " "))
}

// parseFeatures gathers values under the label before them. Old lists repeat a
// label for a second model of the same kind, whose values join the first's.
func parseFeatures(field string) ([]nbest.Feature, error) {
	var features []nbest.Feature
	current := -1
	open := func(name string) {
		current = slices.IndexFunc(features, func(f nbest.Feature) bool { return f.Name == name })
		if current < 0 {
			current, features = len(features), append(features, nbest.Feature{Name: name})
		}
	}
	for token := range strings.FieldsSeq(field) {
		if cut := strings.LastIndexAny(token, "=:"); cut > 0 {
			open(token[:cut])
			token = token[cut+1:]
			if token == "" {
				continue
			}
		} else if current < 0 {
			open(unnamedFeature)
		}
		value, err := parseValue(token)
		if err != nil {
			return nil, fmt.Errorf("feature %.40q: %w", features[current].Name, err)
		}
		features[current].Values = append(features[current].Values, value)
	}
	return features, nil
}

func parseValue(token string) (float64, error) {
	if token == "" {
		return 0, errors.New("the number is missing")
	}
	value, err := strconv.ParseFloat(token, 64)
	if err != nil || math.IsNaN(value) || math.Abs(value) > maxValue {
		return 0, fmt.Errorf("%.40q is not a finite number", token)
	}
	return value, nil
}
