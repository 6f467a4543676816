package kneserney

import "errors"

var errMismatch = errors.New("the probabilities and back-offs of a partition do not match")

// mail is the blocks that a partition received, by word.
type mail struct {
	messages [][]byte
	first    uint32  // word
	blocks   []place // those of one word in the order of their messages
	ends     []int32 // of each word's blocks
	backoffs [][]byte
}

type place struct{ message, offset uint32 }

// sortMail sorts the blocks of some messages by their words, which are from first up to end.
func sortMail(messages [][]byte, first, end uint32) (*mail, error) {
	m := &mail{messages: messages, first: first, ends: make([]int32, end-first)}
	for _, message := range messages {
		for len(message) > 0 {
			word, content, rest, ok := cutBlock(message)
			switch {
			case ok && word == backoffsMark:
				m.backoffs = append(m.backoffs, content)
			case ok && first <= word && word < end:
				m.ends[word-first]++
			default:
				return nil, errMismatch
			}
			message = rest
		}
	}
	var total int32
	for i, n := range m.ends {
		m.ends[i], total = total, total+n
	}
	m.blocks = make([]place, total)
	for i, message := range messages {
		for rest := message; len(rest) > 0; {
			offset := len(message) - len(rest)
			var word uint32
			word, _, rest, _ = cutBlock(rest)
			if word != backoffsMark {
				m.blocks[m.ends[word-first]] = place{uint32(i), uint32(offset)}
				m.ends[word-first]++
			}
		}
	}
	return m, nil
}

func (m *mail) blocksOf(word uint32) []place {
	var start int32
	if word > m.first {
		start = m.ends[word-m.first-1]
	}
	return m.blocks[start:m.ends[word-m.first]]
}

func (m *mail) records(p place) []byte {
	_, content, _, _ := cutBlock(m.messages[p.message][p.offset:])
	return content
}

// nextBackoff returns the bytes of the next back-off, or nil if none is left.
func (m *mail) nextBackoff() []byte {
	if len(m.backoffs) == 0 {
		return nil
	}
	backoff := m.backoffs[0][:backoffBytes]
	m.backoffs[0] = m.backoffs[0][backoffBytes:]
	if len(m.backoffs[0]) == 0 {
		m.backoffs = m.backoffs[1:]
	}
	return backoff
}
