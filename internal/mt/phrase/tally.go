package phrase

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

// MaxLength is the longest phrase that can be extracted: its links must fit an 8 by 8 bitmap.
const MaxLength = 8

// A Key is a phrase as its word ids, each a varint. Frequent words have small ids, so keys are short.
type Key string

// AppendText appends the phrase's words, joined by spaces.
func (k Key) AppendText(dst []byte, words []string) []byte {
	for rest := []byte(k); len(rest) > 0; {
		id, size := binary.Uvarint(rest)
		dst = append(dst, words[id]...)
		rest = rest[size:]
		if len(rest) > 0 {
			dst = append(dst, ' ')
		}
	}
	return dst
}

// Hash is the same in every process.
func (k Key) Hash() uint64 { return xxhash.Sum64String(string(k)) }

// Links are the links inside a phrase pair: bit 8*source + target is set for each.
type Links uint64

// Append appends the links in order.
func (l Links) Append(dst []bitext.Link) []bitext.Link {
	for ; l != 0; l = l.withoutFirst() {
		bit := uint8(bits.TrailingZeros64(uint64(l)))
		dst = append(dst, bitext.Link{Source: bit / MaxLength, Target: bit % MaxLength})
	}
	return dst
}

func (l Links) withoutFirst() Links { return l & (l - 1) }

func (l Links) with(source, target int) Links { return l | 1<<(MaxLength*source+target) }

// A Tally is what some occurrences of a phrase pair come to. One without a Source stands for the occurrences of
// its Target with sources that a [Filter] leaves out, and has only a Count.
type Tally struct {
	Source, Target Key
	Count          uint32
	TargetCount    uint32 // occurrences of the target in all the corpus, once they are counted
	// The links and weights are those of the occurrence with the highest weights.
	Links                         Links
	InverseLexical, DirectLexical float32
	Previous, Next                [NumOrientations]uint32
}

func (t *Tally) merge(other *Tally) {
	t.Count += other.Count
	for o := range NumOrientations {
		t.Previous[o] += other.Previous[o]
		t.Next[o] += other.Next[o]
	}
	if cmp.Or(cmp.Compare(other.lexicalProduct(), t.lexicalProduct()), cmp.Compare(other.Links, t.Links)) > 0 {
		t.Links, t.InverseLexical, t.DirectLexical = other.Links, other.InverseLexical, other.DirectLexical
	}
}

func (t *Tally) lexicalProduct() float64 { return float64(t.InverseLexical) * float64(t.DirectLexical) }

// Append encodes the tally for a shuffle.
func (t *Tally) Append(dst []byte) []byte {
	dst = appendField(appendField(dst, string(t.Source)), string(t.Target))
	dst = binary.AppendUvarint(dst, uint64(t.Count))
	if t.Source == "" {
		return dst
	}
	dst = binary.AppendUvarint(dst, uint64(t.TargetCount))
	dst = binary.AppendUvarint(dst, uint64(t.Links))
	dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(t.InverseLexical))
	dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(t.DirectLexical))
	for o := range Discontinuous { // whose count is the rest
		dst = binary.AppendUvarint(binary.AppendUvarint(dst, uint64(t.Previous[o])), uint64(t.Next[o]))
	}
	return dst
}

// DecodeTallies visits the tallies that were encoded one after another in block. The tally is reused between visits.
func DecodeTallies(block []byte, visit func(*Tally)) error {
	d := tallyDecoder{block: block, keys: Key(block)}
	var t Tally
	for d.at < len(block) {
		d.decode(&t)
		if d.damaged {
			return errors.New("a block of phrase pairs ends in the middle of one")
		}
		visit(&t)
	}
	return nil
}

type tallyDecoder struct {
	block   []byte
	keys    Key // one copy of the block, which all keys share
	at      int
	damaged bool
}

func (d *tallyDecoder) decode(t *Tally) {
	*t = Tally{Source: d.key(), Target: d.key(), Count: uint32(d.number())}
	if t.Source == "" {
		return
	}
	t.TargetCount, t.Links = uint32(d.number()), Links(d.number())
	t.InverseLexical, t.DirectLexical = d.float(), d.float()
	t.Previous[Discontinuous], t.Next[Discontinuous] = t.Count, t.Count
	for o := range Discontinuous {
		t.Previous[o], t.Next[o] = uint32(d.number()), uint32(d.number())
		t.Previous[Discontinuous] -= t.Previous[o]
		t.Next[Discontinuous] -= t.Next[o]
	}
}

func (d *tallyDecoder) number() uint64 {
	number, size := binary.Uvarint(d.block[d.at:])
	d.damaged = d.damaged || size <= 0
	d.at += max(size, 0)
	return number
}

// skip passes over some bytes, if there are so many.
func (d *tallyDecoder) skip(size uint64) (start int, ok bool) {
	if size > uint64(len(d.block)-d.at) {
		d.damaged = true
		return d.at, false
	}
	d.at += int(size)
	return d.at - int(size), true
}

func (d *tallyDecoder) key() Key {
	start, _ := d.skip(d.number())
	return d.keys[start:d.at]
}

func (d *tallyDecoder) float() float32 {
	start, ok := d.skip(4)
	if !ok {
		return 0
	}
	return math.Float32frombits(binary.LittleEndian.Uint32(d.block[start:]))
}
