package arpa

import (
	"encoding/binary"
	"fmt"
	"strconv"
)

// Footer ends a file.
const Footer = "\n\\end\\\n"

// Header returns the start of a file that has counts[n-1] n-grams of order n.
func Header(counts []int64) string {
	header := "\\data\\\n"
	for i, count := range counts {
		header += fmt.Sprintf("ngram %d=%d\n", i+1, count)
	}
	return header
}

// Heading returns what precedes the n-grams of an order.
func Heading(order int) string { return fmt.Sprintf("\n\\%d-grams:\n", order) }

// weightWidth is the width of every number. That it is fixed lets a writer know
// each line's place in the file before any line is formatted.
const weightWidth = len("-1.234567")

// LineOverhead returns the bytes that a line takes besides its words.
func LineOverhead(hasBackoff bool) int {
	if hasBackoff {
		return 2*(weightWidth+1) + 1
	}
	return weightWidth + 2
}

// AppendLine appends an n-gram's line. The top order has no back-off.
func AppendLine(dst, words []byte, logProb, backoff float32, hasBackoff bool) []byte {
	dst = append(append(appendWeight(dst, logProb), '\t'), words...)
	if hasBackoff {
		dst = appendWeight(append(dst, '\t'), backoff)
	}
	return append(dst, '\n')
}

func appendWeight(dst []byte, weight float32) []byte {
	if weight >= 0 || weight < -9.99999 {
		return appendRareWeight(dst, weight)
	}
	// All the digits are found at once, a byte each, by halving the number:
	// into two groups of four digits, four of two, and eight of one.
	n := uint64(float64(float64(weight)*-1e6) + 0.5)
	fours := n/10000 | n%10000<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f_0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f_000f_000f_000f
	digits := tens | (twos-10*tens)<<8 | 0x30303030_30303030
	// The first digit is always 0, so the second moves there to make room for the point.
	return binary.LittleEndian.AppendUint64(append(dst, '-'), digits&^0xffff|'.'<<8|digits>>8&0xff)
}

func appendRareWeight(dst []byte, weight float32) []byte {
	if weight == 0 {
		return append(dst, "0.0000000"...)
	}
	return strconv.AppendFloat(dst, float64(weight), 'f', weightWidth, 32)[:len(dst)+weightWidth]
}
