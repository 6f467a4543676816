package phrase

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// The checksums of a stored table are the CRC-32C of each block of each part, as little-endian numbers. They let
// a look-up check just what it reads.
const (
	checkedBlock  = 512
	checksumBytes = crc32.Size
)

// ChecksumsVersion is the version of their stored form.
const ChecksumsVersion = 1

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Checksums returns those of one part.
func Checksums(part []byte) []byte {
	sums := make([]byte, 0, checksumsSize(len(part)))
	for block := range slices.Chunk(part, checkedBlock) {
		sums = binary.LittleEndian.AppendUint32(sums, crc32.Checksum(block, castagnoli))
	}
	return sums
}

func checksumsSize(partBytes int) int {
	return (partBytes + checkedBlock - 1) / checkedBlock * checksumBytes
}

// checked is a stored part with its checksums, if it has any.
type checked struct{ data, sums []byte }

// intact reports whether the bytes from start to end are as they were written.
func (c checked) intact(start, end int) bool {
	for block := start / checkedBlock; c.sums != nil && block*checkedBlock < min(end, len(c.data)); block++ {
		content := c.data[block*checkedBlock : min((block+1)*checkedBlock, len(c.data))]
		if crc32.Checksum(content, castagnoli) != binary.LittleEndian.Uint32(c.sums[block*checksumBytes:]) {
			return false
		}
	}
	return true
}
