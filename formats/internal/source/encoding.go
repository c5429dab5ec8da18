package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// stream is a source's text: unzipped, without a byte-order mark, and in UTF-8 or
// a code page.
type stream struct {
	*bufio.Reader
	io.Closer
	zipped  bool
	unicode string // "UTF-8" or "UTF-16", if the first bytes show it
}

// peekSize is how much of a file is looked at to detect its format.
const peekSize = 4096

// Marks at the start of a file.
const (
	gzipMagic = "\x1f\x8b"
	utf8BOM   = "\xef\xbb\xbf"
)

func (s File) open() (*stream, error) {
	file, err := s.raw()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, pathError(err))
	}
	st := &stream{Reader: bufio.NewReaderSize(file, peekSize), Closer: file}
	head, _ := st.Peek(4) // a short file has no marks, and a read error will recur
	if bytes.HasPrefix(head, []byte(gzipMagic)) {
		packed := &counter{in: st.Reader}
		unpacked, err := gzip.NewReader(packed)
		if err != nil {
			return nil, errors.Join(fmt.Errorf("%s: the gzip data is damaged (%w): get the file again", s.Name, err), file.Close())
		}
		st.Reader = bufio.NewReaderSize(&inflation{out: counter{in: unpacked}, packed: packed}, peekSize)
		st.zipped = true
		head, _ = st.Peek(4)
	}
	decodeUTF16 := func(order unicode.Endianness) {
		st.unicode = "UTF-16"
		st.Reader = bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(st.Reader), peekSize)
	}
	// UTF-16 shows by its byte-order mark, or by the zero byte of a first ASCII character.
	switch {
	case bytes.HasPrefix(head, []byte(utf8BOM)):
		_, _ = st.Discard(len(utf8BOM)) // already peeked
		st.unicode = "UTF-8"
	case len(head) < 2:
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0:
		decodeUTF16(unicode.LittleEndian)
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0:
		decodeUTF16(unicode.BigEndian)
	}
	return st, nil
}

// counter counts the bytes that are read.
type counter struct {
	in    io.Reader
	count int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.in.Read(p)
	c.count += int64(n)
	return n, err
}

// inflation stops a gzip bomb.
type inflation struct {
	out    counter
	packed *counter
}

func (f *inflation) Read(p []byte) (int, error) {
	if f.out.count > freeInflation && f.out.count > maxInflation*f.packed.count {
		return 0, fmt.Errorf("the gzip data expands more than the limit of %d times: if you trust it, unzip it first", maxInflation)
	}
	n, err := f.out.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("the gzip data is damaged (%w): get the file again", err)
	}
	return n, err
}

// Normalise returns data in UTF-8, with \n for every line end.
func Normalise(data []byte) []byte {
	if !utf8.Valid(data) { // each byte that is not UTF-8 is taken as Windows-1252
		text := make([]byte, 0, len(data))
		for rest := data; len(rest) > 0; {
			c, size := utf8.DecodeRune(rest)
			if c == utf8.RuneError && size == 1 {
				c = charmap.Windows1252.DecodeByte(rest[0])
			}
			text = utf8.AppendRune(text, c)
			rest = rest[size:]
		}
		data = text
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return data
}

// Start returns the first peekSize bytes of the file's stream. If they are text, they
// are without padding, and decoded from any declared code page.
func (s File) Start() ([]byte, error) {
	stream, err := s.open()
	if err != nil {
		return nil, err
	}
	start, err := stream.Peek(peekSize)
	closeErr := stream.Close()
	if closeErr != nil || err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s: %w", s.Name, pathError(errors.Join(err, closeErr)))
	}
	text := trimPadding(start)
	if IsBinary(text) {
		return start, nil
	}
	how, err := s.decodingOf(stream, wholeRunes(text))
	if err != nil || how.page == nil {
		return text, err
	}
	return how.page.NewDecoder().Bytes(text)
}

// IsBinary reports whether the start of a stream has a NUL byte, or is zipped once more.
func IsBinary(start []byte) bool {
	return bytes.IndexByte(start, 0) >= 0 || bytes.HasPrefix(start, []byte(gzipMagic))
}
