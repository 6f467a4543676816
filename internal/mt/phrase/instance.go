package phrase

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"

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

// An Instance is one occurrence of a phrase pair in the corpus.
type Instance struct {
	Source, Target                Key
	Links                         Links
	InverseLexical, DirectLexical float32
	TargetCount                   uint32 // instances with this target in all the corpus, once they are counted
	Previous, Next                Orientation
}

// instanceHeader is the size of an encoded instance before its two keys.
const instanceHeader = 23

// Append encodes the instance for a shuffle.
func (in *Instance) Append(dst []byte) []byte {
	dst = append(dst, byte(len(in.Source)), byte(len(in.Target)), byte(in.Previous*NumOrientations+in.Next))
	dst = binary.LittleEndian.AppendUint64(dst, uint64(in.Links))
	dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(in.InverseLexical))
	dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(in.DirectLexical))
	dst = binary.LittleEndian.AppendUint32(dst, in.TargetCount)
	return append(append(dst, in.Source...), in.Target...)
}

var errShortInstance = errors.New("a block of phrase pairs ends in the middle of one")

// DecodeInstances appends the instances that were encoded one after another in block.
func DecodeInstances(dst []Instance, block []byte) ([]Instance, error) {
	keys := Key(block) // one copy that all keys share
	for at := 0; at < len(block); {
		header := block[at:]
		if len(header) < instanceHeader {
			return nil, errShortInstance
		}
		source := at + instanceHeader
		target := source + int(header[0])
		at = target + int(header[1])
		if at > len(block) {
			return nil, errShortInstance
		}
		dst = append(dst, Instance{
			Source: keys[source:target], Target: keys[target:at],
			Previous: Orientation(header[2]) / NumOrientations, Next: Orientation(header[2]) % NumOrientations,
			Links:          Links(binary.LittleEndian.Uint64(header[3:])),
			InverseLexical: math.Float32frombits(binary.LittleEndian.Uint32(header[11:])),
			DirectLexical:  math.Float32frombits(binary.LittleEndian.Uint32(header[15:])),
			TargetCount:    binary.LittleEndian.Uint32(header[19:]),
		})
	}
	return dst, nil
}
