package ngram

import (
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"sync"

	"github.com/wasl-nlp/wasl/internal/base/eliasfano"
	"github.com/wasl-nlp/wasl/internal/base/ordered"
	"github.com/wasl-nlp/wasl/internal/lm/quantize"
)

// The compact form has the plain form's header and unigrams. Each higher order then has:
//
//	records     a word, a code of the log probability and a code of the back-off, bit after bit
//	padding     so that any field can be read with one load
//	codebooks   the log probability and the back-off that each code stands for
//	links       each record's first child, as an Elias-Fano sequence
//
// The top order has neither back-offs nor links.
type compactDescription struct {
	LinkBytes []int64 `json:"link_bytes"` // by order
}

const (
	codeBits      = 8
	codebookBytes = weightBytes << codeBits
	paddingBytes  = 4
	// A wider word could straddle five bytes. It gets 32 bits, which align its record.
	widestUnalignedWord = 25
)

type codebook [1 << codeBits]float32

// The first two codes of back-offs are for 0 and -0, which tell whether an n-gram is a context.
const zeroCodes = 2

func (l *level) placePacked(words, linkBytes int64) {
	l.packed, l.wordBits = true, uint64(bits.Len64(uint64(words-1)))
	if l.wordBits > widestUnalignedWord {
		l.wordBits = 32
	}
	l.recordBits = l.wordBits + l.codes()*codeBits
	l.end = l.start + l.packedBytes() + int64(l.codes())*codebookBytes + linkBytes
}

// codes returns the number of weights in a record.
func (l *level) codes() uint64 {
	if l.top {
		return 1
	}
	return 2
}

func (l *level) packedBytes() int64 { return (l.count*int64(l.recordBits)+7)/8 + paddingBytes }

func (l *level) attachPacked() (ok bool) {
	rest := l.records[l.packedBytes():]
	l.logProbs, l.backoffs = decodeCodebook(rest), new(codebook)
	if l.top {
		return true
	}
	l.backoffs = decodeCodebook(rest[codebookBytes:])
	l.firstChildren, ok = eliasfano.Open(rest[2*codebookBytes:], l.count)
	return ok
}

func decodeCodebook(data []byte) *codebook {
	book := new(codebook)
	for code := range book {
		book[code] = math.Float32frombits(binary.LittleEndian.Uint32(data[code*weightBytes:]))
	}
	return book
}

func (book *codebook) appendTo(dst []byte) []byte {
	for _, weight := range book {
		dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(weight))
	}
	return dst
}

// EncodeCompact writes the model in the compact form, recording the given origin.
// Above the unigrams, each weight is rounded to one of 256 values that are chosen
// for its order. It reads the model in order, three times, and keeps about a bit
// for each n-gram in memory. The model must have passed Verify.
func EncodeCompact(w io.Writer, m *Model, meta Meta) error {
	d := description{Meta: meta, Counts: m.Counts(), Compact: &compactDescription{make([]int64, m.Order())}}
	packers := make([]*packer, m.Order()-1)
	var surveys sync.WaitGroup
	for i := range packers {
		order := i + 2
		surveys.Go(func() {
			source := &m.levels[order-1]
			packers[i] = newPacker(source, d.level(order, 0))
			if !source.top {
				d.Compact.LinkBytes[order-1] = eliasfano.Size(source.count, source.firstChild)
			}
		})
	}
	surveys.Wait()
	if _, err := w.Write(d.header(m.Words())); err != nil {
		return err
	}
	err := m.levels[0].encode(w, new(placeArray(0, d.Counts, 1)))
	for i := 0; i < len(packers) && err == nil; i++ {
		err = packers[i].write(w)
	}
	return err
}

// A packer writes one order of the compact form.
type packer struct {
	source             *level
	shape              level
	logProbs, backoffs *quantize.Quantizer
}

func newPacker(source *level, shape level) *packer {
	logProbs, backoffs := new(quantize.Histogram), new(quantize.Histogram)
	for index := range source.count {
		logProb, backoff := source.weights(index)
		logProbs.Add(logProb)
		if backoff != 0 {
			backoffs.Add(backoff)
		}
	}
	return &packer{source, shape, logProbs.Quantizer(1 << codeBits), backoffs.Quantizer(1<<codeBits - zeroCodes)}
}

func (p *packer) write(w io.Writer) error {
	if err := ordered.Write(w, p.source.count, pieceRecords, p.appendRecords); err != nil {
		return err
	}
	if _, err := w.Write(p.appendCodebooks(make([]byte, paddingBytes))); err != nil || p.source.top {
		return err
	}
	return eliasfano.Write(w, p.source.count, p.source.firstChild)
}

func (p *packer) appendRecords(dst []byte, from, to int64) []byte {
	var pending, pendingBits uint64
	for index := from; index < to; index++ {
		logProb, backoff := p.source.weights(index)
		codes := uint64(p.logProbs.Code(logProb)) | p.backoffCode(backoff)<<codeBits
		pending |= (uint64(p.source.word(index)) | codes<<p.shape.wordBits) << pendingBits
		for pendingBits += p.shape.recordBits; pendingBits >= 8; pendingBits -= 8 {
			dst = append(dst, byte(pending))
			pending >>= 8
		}
	}
	if pendingBits > 0 {
		dst = append(dst, byte(pending))
	}
	return dst
}

func (p *packer) backoffCode(backoff float32) uint64 {
	if backoff == 0 {
		return uint64(math.Float32bits(backoff) >> 31) // its sign
	}
	return zeroCodes + uint64(p.backoffs.Code(backoff))
}

func (p *packer) appendCodebooks(dst []byte) []byte {
	var logProbs codebook
	copy(logProbs[:], p.logProbs.Centres)
	dst = logProbs.appendTo(dst)
	if p.source.top {
		return dst
	}
	backoffs := codebook{0, ContextBackoff(0)}
	for i, centre := range p.backoffs.Centres {
		backoffs[zeroCodes+i] = ContextBackoff(centre)
	}
	return backoffs.appendTo(dst)
}
