package corpus

import (
	"encoding/binary"
	"io"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

// utf16Decoder reports what the decoder of x/text would pass on as U+FFFD: half a surrogate pair
// comes out as an invalid byte, and half a unit at the end is an error.
type utf16Decoder struct {
	transform.NopResetter
	order binary.ByteOrder
}

func (d utf16Decoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for ; len(src)-read >= 2; read += 2 {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		r := rune(d.order.Uint16(src[read:]))
		if utf16.IsSurrogate(r) {
			var second rune
			if len(src)-read >= 4 {
				second = rune(d.order.Uint16(src[read+2:]))
			} else if !atEOF {
				return written, read, transform.ErrShortSrc
			}
			r = utf16.DecodeRune(r, second)
			if r == utf8.RuneError {
				dst[written] = invalidByte
				written++
				continue
			}
			read += 2
		}
		written += utf8.EncodeRune(dst[written:], r)
	}
	switch {
	case read == len(src):
		return written, read, nil
	case atEOF:
		return written, read, damaged("UTF-16", io.ErrUnexpectedEOF)
	}
	return written, read, transform.ErrShortSrc
}
