package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// Old programs and transfers fill a file's last block with NUL or Ctrl-Z. Padding starts
// with one of those, and may have line ends too.
const (
	ctrlZ        = 0x1a
	paddingBytes = "\x00\x1a\r\n"
)

var errBinary = errors.New("it has a NUL byte or a run of Ctrl-Z before its end, so it is not plain text: save it as text")

// paddingStart returns the place of the first NUL or Ctrl-Z, or else len(text).
func paddingStart(text []byte) int {
	for _, mark := range []byte{0, ctrlZ} {
		if at := bytes.IndexByte(text, mark); at >= 0 {
			text = text[:at]
		}
	}
	return len(text)
}

// trimPadding drops what may be padding from the end of text. Padding alone is not text,
// and stays.
func trimPadding(text []byte) []byte {
	end := len(bytes.TrimRight(text, paddingBytes))
	if end == 0 {
		return text
	}
	return text[:end+paddingStart(text[end:])]
}

// unpadded reads a text without its padding. It fails at a NUL that is not padding.
type unpadded struct {
	in     *bufio.Reader
	budget *Budget
	padded bool  // padding was found
	err    error // why the text has ended
}

func newUnpadded(in io.Reader, src File) *unpadded {
	const largestBuffer = 64 << 10 // makes the cost of a read small
	size := min(max(src.size, peekSize), largestBuffer)
	return &unpadded{in: bufio.NewReaderSize(in, int(size)), budget: src.budget}
}

func (u *unpadded) Read(p []byte) (int, error) {
	if u.err == nil {
		_, u.err = u.in.Peek(1)
	}
	if u.err != nil {
		return 0, u.err
	}
	text, _ := u.in.Peek(min(len(p), u.in.Buffered())) // it is in the buffer
	plain := len(bytes.TrimRight(text, paddingBytes))
	plain += paddingStart(text[plain:])
	if bytes.IndexByte(text[:plain], 0) >= 0 {
		u.err = errBinary
		return 0, u.err
	}
	if plain > 0 || len(p) == 0 {
		return u.in.Read(p[:plain])
	}
	return u.readRun(p)
}

// readRun reads a run of bytes that is padding if the file ends with it. Elsewhere a short
// run without a NUL is left by joining DOS files, and is text.
func (u *unpadded) readRun(p []byte) (int, error) {
	const longestJoint = 256            // two blocks of an old disk
	ahead, _ := u.in.Peek(longestJoint) // an error will recur
	run := len(ahead) - len(bytes.TrimLeft(ahead, paddingBytes))
	if run < len(ahead) && bytes.IndexByte(ahead[:run], 0) < 0 {
		return u.in.Read(p[:min(run, len(p))])
	}
	for u.err == nil {
		ahead, u.err = u.in.Peek(u.in.Size())
		if len(bytes.TrimLeft(ahead, paddingBytes)) > 0 {
			u.err = errBinary
		}
		if err := u.budget.Spend(int64(len(ahead)), 1, "the bytes of its padding"); err != nil {
			u.err = err
		}
		_, _ = u.in.Discard(len(ahead)) // already peeked
	}
	u.padded = errors.Is(u.err, io.EOF)
	return 0, u.err
}

func (r *Reader) notePadding(src File, text *unpadded) {
	if text.padded {
		r.Log.Note(src.Name, "NUL or Ctrl-Z bytes at its end are left out as padding")
	}
}
