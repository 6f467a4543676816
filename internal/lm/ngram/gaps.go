package ngram

import (
	"encoding/binary"
	"math"
)

// gap stands for the log probability of an n-gram that pruning dropped and the trie needs.
const gap = math.MaxFloat32

// backedOff returns the log probability that a missing n-gram has by backing off.
func backedOff(contextBackoff, suffixLogProb float32) float32 {
	return max(-math.MaxFloat32, min(0, contextBackoff+suffixLogProb))
}

// FillGaps gives each gap in what an Assembler wrote the probability that backing
// off would give, which changes no score.
func FillGaps(name string, data []byte) error {
	m, err := Load(name, data, nil)
	if err != nil {
		return err
	}
	for order := 2; order <= m.Order(); order++ {
		l, shorter := &m.levels[order-1], &m.levels[order-2]
		var index int64
		for g := range m.Grams(order) {
			if g.LogProb == gap {
				_, backoff := shorter.weights(m.record(g.Words[:order-1]))
				logProb, _ := shorter.weights(m.record(g.Words[1:]))
				field := data[l.offset(index)+int64(l.wordBits/8+l.childBytes):]
				binary.LittleEndian.PutUint32(field, math.Float32bits(backedOff(backoff, logProb)))
			}
			index++
		}
	}
	return nil
}
