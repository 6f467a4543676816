package arpa

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/wasl-nlp/wasl/internal/base/extsort"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// A parser follows the structure of a file, and gives its n-grams to an assembler.
type parser struct {
	*lines
	space     *extsort.Space
	memory    int
	assembler *ngram.Assembler

	clamped, repeats int64
	warnings         []string
}

func (p *parser) warnf(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

func (p *parser) parse(ctx context.Context) error {
	err := p.parseSections(ctx)
	if p.clamped > 0 {
		p.warnf("log probabilities a little above 0 were read as 0, in %d of its n-grams", p.clamped)
	}
	// A failure to read also looks like a file that is cut short.
	return cmp.Or(ctx.Err(), p.err(), err)
}

func (p *parser) parseSections(ctx context.Context) error {
	if err := p.skipPreamble(); err != nil {
		return err
	}
	counts, err := p.readCounts()
	if err != nil {
		return err
	}
	for i := range counts {
		if err := p.readSection(ctx, i+1, counts); err != nil {
			return err
		}
	}
	if string(p.line) != `\end\` {
		return p.unexpected(`\end\`)
	}
	// Reading on to the end also makes a decompressor check its checksum.
	p.next()
	if p.line != nil {
		return p.errorf(`%.40q after \end\: a file holds one model`, p.line)
	}
	return nil
}

// skipPreamble passes the free text that SRILM allows before \data\.
func (p *parser) skipPreamble() error {
	for p.next(); p.line != nil; p.next() {
		line := bytes.TrimPrefix(p.line, []byte("\uFEFF"))
		begins := func(prefix string) bool { return bytes.HasPrefix(line, []byte(prefix)) }
		switch {
		case string(line) == `\data\`:
			p.next()
			return nil
		case begins("mmap lm "):
			return p.errorf("this is a KenLM binary model, which only KenLM reads: " +
				"give the ARPA file that it was built from")
		case p.number == 1 && begins("PAR1"):
			return p.errorf("this is Parquet, not ARPA: " +
				"wasl joint score takes a joint model, and wasl lm score --ngrams a table's folder")
		case p.number == 1 && (begins("\xff\xfe") || begins("\xfe\xff")):
			return p.errorf("the file is in UTF-16: save it as UTF-8")
		case begins("iARPA"), begins("qARPA"), begins("blmt"):
			return p.errorf("this is one of IRSTLM's own formats: convert it with compile-lm --text=yes")
		}
	}
	return p.errorf(`no \data\ line: neither an ARPA file nor a Wasl binary model`)
}

func (p *parser) readCounts() ([]int64, error) {
	var counts []int64
	for ; len(counts) == 0 || bytes.HasPrefix(p.line, []byte("ngram")); p.next() {
		order := len(counts) + 1
		// IRSTLM pads the numbers with spaces.
		digits, ok := bytes.CutPrefix(bytes.Join(bytes.Fields(p.line), nil), fmt.Appendf(nil, "ngram%d=", order))
		count, err := strconv.ParseInt(string(digits), 10, 64)
		if !ok || err != nil || count < 0 {
			return nil, p.unexpected(fmt.Sprintf("ngram %d=COUNT", order))
		}
		counts = append(counts, count)
	}
	return counts, nil
}

func (p *parser) unexpected(want string) error {
	if p.line == nil {
		return p.errorf("the file ends where %s should come: it is cut short", want)
	}
	return p.errorf("found %.40q where %s should come", p.line, want)
}

func (p *parser) readSection(ctx context.Context, order int, counts []int64) error {
	if heading := fmt.Sprintf(`\%d-grams:`, order); string(p.line) != heading {
		return p.unexpected(heading)
	}
	if order > 1 {
		found, err := p.readGrams(ctx, order)
		return cmp.Or(err, p.checkCount(order, found, counts))
	}
	words, found, err := p.readUnigrams()
	if err := cmp.Or(err, p.checkCount(order, found, counts)); err != nil {
		return err
	}
	return p.startModel(len(counts), words)
}

func (p *parser) checkCount(order int, found int64, counts []int64) error {
	switch promised := counts[order-1]; {
	case found == promised:
		return nil
	case p.line == nil:
		return p.errorf("%d %d-grams where the header promises %d: the file is cut short", found, order, promised)
	default:
		return p.errorf("%d %d-grams where the header promises %d: if the file was edited, "+
			"make the header say ngram %[2]d=%[1]d",
			found, order, promised)
	}
}
