// Package store is the one way in which Wasl touches files. A path is local or
// names an object in Cloud Storage (gs://bucket/name), and every write is
// atomic: a file appears whole or not at all.
//
// It is for Wasl's own packages, and programs that handle the same paths. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
//
// # Cloud Storage
//
// A request takes tens of milliseconds, so the package makes few, and up to 32 at a time:
//
//   - A file, or a known range of one, is read with one request.
//   - Reading at any offset, as in zip and Parquet, takes one request that brings the last 64 KiB, and one for each
//     window. A window grows from 256 KiB to 4 MiB while the reader moves forward, and is fetched ahead of it.
//     All windows together take at most 12 MiB a core.
//   - A model to map is copied to TMPDIR in ranges of 32 MiB, once for all tasks that use it at the same time.
//   - Up to 64 MiB is written with one request, and waits in TMPDIR. More takes a request for each 8 MiB, which is
//     held in memory. Parts are joined on the service, 32 at a time.
//   - A listing brings 1,000 objects a request. After three pages, ranges of names are listed side by side.
//   - A request deletes 100 objects, although the service bills each.
//
// A request has 20 attempts, over about two minutes, after a 408, a 429, a 5xx or a cut connection. Every upload,
// compose and whole download is checked by its CRC-32C; the service has none for a range. If an object is rewritten
// while it is read, the reader goes on only if the size and checksum are the same, as after a task that ran twice.
// An object with gzip content encoding is read as it is stored.
//
// The files in TMPDIR have no name, so a killed process leaves none, except on Windows. If none can be made, memory
// is used. Workers are sent WASL_GCS_ENDPOINT unless they have their own, but Beam stages Dataflow's worker program
// without it. No credentials are logged, stored, or sent to STORAGE_EMULATOR_HOST.
package store
