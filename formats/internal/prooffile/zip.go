package prooffile

import (
	"bytes"
	"cmp"
	"io"
	"runtime"
	"sync"

	"github.com/klauspost/compress/gzip"
)

const (
	// plainLimit is the most text that stays plain, for a person to read.
	plainLimit = 8 << 20
	// blockSize is the text in one gzip member. It is fixed, so that the bytes do not
	// depend on the machine.
	blockSize = 1 << 20
	// zipLevel shrinks a proof about 3 times, at about 150 MB/s on one processor. Level 1
	// is hardly faster, and level 6 saves a tenth more in a third more time.
	zipLevel = 3
	// maxRatio is the most that a block may shrink. A reader allows work in proportion to
	// a file's size, and refuses what looks like a gzip bomb. So a very repetitive block
	// is coded a byte at a time, which takes a bit for each at least.
	maxRatio = 8
)

// Zipper passes a short text on as it is, and a long one as gzip. It compresses blocks on
// all processors, each to a gzip member of its own.
type Zipper struct {
	out     io.Writer
	text    []byte   // not yet in a block
	zipping bool     // the text has outgrown plainLimit
	started []*block // the oldest first
	err     error    // the first from out
}

// block is one gzip member. Its storage is used again for a later one.
type block struct {
	text    []byte
	zipped  bytes.Buffer
	writer  *gzip.Writer
	working sync.WaitGroup
}

// NewZipper returns a Zipper that writes to out. It must be closed.
func NewZipper(out io.Writer) *Zipper { return &Zipper{out: out} }

// Write implements [io.Writer].
func (z *Zipper) Write(p []byte) (int, error) {
	z.text = append(z.text, p...)
	z.zipping = z.zipping || len(z.text) > plainLimit
	if z.zipping && len(z.text) >= blockSize {
		rest := z.text
		for ; len(rest) >= blockSize; rest = rest[blockSize:] {
			z.start(rest[:blockSize])
		}
		z.text = append(z.text[:0], rest...)
	}
	return len(p), z.err
}

// start compresses a copy of text, once a processor is free.
func (z *Zipper) start(text []byte) {
	var b *block
	if len(z.started) > runtime.GOMAXPROCS(0) {
		b = z.finishOldest()
	} else {
		b = &block{writer: newWriter(zipLevel)}
	}
	b.text = append(b.text[:0], text...)
	z.started = append(z.started, b)
	b.working.Go(func() {
		b.zip(b.writer)
		if b.zipped.Len()*maxRatio < len(b.text) {
			b.zip(newWriter(gzip.HuffmanOnly))
		}
	})
}

func newWriter(level int) *gzip.Writer {
	w, _ := gzip.NewWriterLevel(nil, level) // the level is valid
	return w
}

func (b *block) zip(w *gzip.Writer) {
	b.zipped.Reset()
	w.Reset(&b.zipped)
	_, _ = w.Write(b.text) // writing to memory cannot fail
	_ = w.Close()
}

func (z *Zipper) finishOldest() *block {
	b := z.started[0]
	z.started = z.started[1:]
	b.working.Wait()
	_, err := b.zipped.WriteTo(z.out)
	z.err = cmp.Or(z.err, err)
	return b
}

// Close writes what is left. It does not close the writer below.
func (z *Zipper) Close() error {
	if !z.zipping {
		_, err := z.out.Write(z.text)
		return err
	}
	z.start(z.text)
	for len(z.started) > 0 {
		z.finishOldest()
	}
	return z.err
}
