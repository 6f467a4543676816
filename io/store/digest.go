package store

import "hash/crc32"

// Digest is the size and checksum of some bytes. CRC-32C is what Cloud Storage
// keeps for every object, and the checksums of parts written in parallel give
// that of the whole without reading it again.
type Digest struct {
	Size   int64
	CRC32C uint32
}

func (d *Digest) add(p []byte) {
	d.Size += int64(len(p))
	d.CRC32C = crc32.Update(d.CRC32C, crc32.MakeTable(crc32.Castagnoli), p)
}

// Then returns the digest of d's bytes followed by next's.
func (d Digest) Then(next Digest) Digest {
	// Appending n bytes multiplies the earlier remainder by x^(8n).
	const xToThe8 = 1 << (31 - 8)
	crc, power := d.CRC32C, uint32(xToThe8)
	for n := next.Size; n > 0; n >>= 1 {
		if n&1 == 1 {
			crc = multiply(crc, power)
		}
		power = multiply(power, power)
	}
	return Digest{Size: d.Size + next.Size, CRC32C: crc ^ next.CRC32C}
}

// multiply multiplies two bit-reversed polynomials modulo Castagnoli's.
func multiply(a, b uint32) uint32 {
	var product uint32
	for ; a != 0; a <<= 1 {
		product ^= b * (a >> 31)
		b = b>>1 ^ crc32.Castagnoli*(b&1)
	}
	return product
}
