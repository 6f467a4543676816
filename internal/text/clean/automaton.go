package clean

import (
	"sync"
	"unicode/utf8"
)

// An automaton is a DFA over bytes with at most ten states. A byte's row packs
// the successor of every state into six bits each, and a state is the offset of
// its own field, so a step is one shift. Arabic switches between one-byte
// spaces and two-byte letters too irregularly for code that branches on them.
type automaton [256]uint64

type state = uint64

const (
	stateBits       = 6
	stateMask       = 1<<stateBits - 1
	rejected  state = 0 // where every step leads that was not allowed
)

func (a *automaton) allow(from state, first, last byte, to state) {
	for b := int(first); b <= int(last); b++ {
		a[b] |= to << from
	}
}

const stride = 16

// leap takes stride steps at once.
func (a *automaton) leap(s state, b *[stride]byte) state {
	s = a[b[3]] >> (a[b[2]] >> (a[b[1]] >> (a[b[0]] >> (s & stateMask) & stateMask) & stateMask) & stateMask)
	s = a[b[7]] >> (a[b[6]] >> (a[b[5]] >> (a[b[4]] >> (s & stateMask) & stateMask) & stateMask) & stateMask)
	s = a[b[11]] >> (a[b[10]] >> (a[b[9]] >> (a[b[8]] >> (s & stateMask) & stateMask) & stateMask) & stateMask)
	s = a[b[15]] >> (a[b[14]] >> (a[b[13]] >> (a[b[12]] >> (s & stateMask) & stateMask) & stateMask) & stateMask)
	return s & stateMask
}

// span returns the length of the longest prefix of whole characters that the
// automaton accepts from state s.
func (a *automaton) span(s state, text []byte) int {
	n := 0
	for ; n+stride <= len(text); n += stride {
		next := a.leap(s, (*[stride]byte)(text[n:]))
		if next == rejected {
			break
		}
		s = next
	}
	for ; n < len(text); n++ {
		next := a[text[n]] >> s & stateMask
		if next == rejected {
			break
		}
		s = next
	}
	for inside := s != inWord && s != inGap; inside; inside = !utf8.RuneStart(text[n]) {
		n-- // back to the start of the unfinished character
	}
	return n
}

// The two states between characters, which both automata share.
const (
	inWord state = stateBits * (iota + 1)
	inGap
	firstInnerState
)

// plainText accepts the characters that make up nearly all Arabic text and
// need no repair, with single spaces after words.
var plainText = sync.OnceValue(func() *automaton {
	const (
		afterC2 = firstInnerState + stateBits*iota
		afterD8
		afterD9
		afterE2
		afterE280
	)
	a := new(automaton)
	a.allow(inWord, ' ', ' ', inGap)
	for _, s := range []state{inWord, inGap} {
		a.allow(s, '!', '~', inWord)
		a.allow(s, 0xC2, 0xC2, afterC2)
		a.allow(s, 0xD8, 0xD8, afterD8)
		a.allow(s, 0xD9, 0xD9, afterD9)
		a.allow(s, 0xE2, 0xE2, afterE2)
	}
	a.allow(afterC2, 0xA1, 0xAC, inWord) // ¡ to ¬, with «
	a.allow(afterC2, 0xAE, 0xBF, inWord) // ® to ¿, with »
	a.allow(afterD8, 0x8C, 0x8C, inWord) // comma
	a.allow(afterD8, 0x9B, 0x9B, inWord) // semicolon
	a.allow(afterD8, 0x9F, 0xBF, inWord) // question mark, letters
	a.allow(afterD9, 0x80, 0x92, inWord) // tatweel, letters, vowel marks
	a.allow(afterD9, 0xA0, 0xB0, inWord) // digits and their signs, dagger alef
	a.allow(afterE2, 0x80, 0x80, afterE280)
	a.allow(afterE280, 0x90, 0xA7, inWord) // dashes, quotation marks, bullets, ellipsis
	return a
})

// anyText accepts well-formed UTF-8, by table 3-7 of the Unicode Standard.
var anyText = sync.OnceValue(func() *automaton {
	const (
		oneLeft = firstInnerState + stateBits*iota
		twoLeft
		threeLeft
		afterE0
		afterED
		afterF0
		afterF4
	)
	a := new(automaton)
	a.allow(inWord, 0x00, 0x7F, inWord)
	a.allow(inWord, 0xC2, 0xDF, oneLeft)
	a.allow(inWord, 0xE0, 0xE0, afterE0)
	a.allow(inWord, 0xE1, 0xEC, twoLeft)
	a.allow(inWord, 0xED, 0xED, afterED)
	a.allow(inWord, 0xEE, 0xEF, twoLeft)
	a.allow(inWord, 0xF0, 0xF0, afterF0)
	a.allow(inWord, 0xF1, 0xF3, threeLeft)
	a.allow(inWord, 0xF4, 0xF4, afterF4)
	a.allow(afterE0, 0xA0, 0xBF, oneLeft)
	a.allow(afterED, 0x80, 0x9F, oneLeft)
	a.allow(afterF0, 0x90, 0xBF, twoLeft)
	a.allow(afterF4, 0x80, 0x8F, twoLeft)
	a.allow(threeLeft, 0x80, 0xBF, twoLeft)
	a.allow(twoLeft, 0x80, 0xBF, oneLeft)
	a.allow(oneLeft, 0x80, 0xBF, inWord)
	return a
})

// Valid is utf8.Valid, several times as fast on Arabic.
func Valid(text []byte) bool {
	return anyText().span(inWord, text) == len(text)
}
