package formats

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// source is a file that can be read any number of times.
type source struct {
	name string // for messages
	dir  string // where its relative paths start
	size int64
	raw  func() (io.ReadCloser, error)
}

func memorySource(name string, data []byte) source {
	return source{name: name, dir: ".", size: int64(len(data)), raw: func() (io.ReadCloser, error) {
		return io.NopCloser(bytes.NewReader(data)), nil
	}}
}

func fileSource(name, path string, size int64) source {
	return source{name: name, dir: filepath.Dir(path), size: size, raw: func() (io.ReadCloser, error) {
		return os.Open(path) //nolint:gosec // the user names the file, or reference has confined it
	}}
}

// pathError drops the operation and the path, which the caller words better.
func pathError(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// argument opens a path that the user gave, which may be "-" or a pipe.
func (r *reader) argument(path string) (source, error) {
	if path == "-" && r.Stdin != nil {
		return r.buffered("standard input", r.Stdin)
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return source{}, fmt.Errorf("%s: %w: check the path", path, pathError(err))
	case info.IsDir():
		return source{}, fmt.Errorf("%s: it is a folder: name a file, or use audit", path)
	case info.Mode().IsRegular():
		return fileSource(path, path, info.Size()), nil
	}
	pipe, err := fileSource(path, path, 0).raw()
	if err != nil {
		return source{}, fmt.Errorf("%s: %w", path, pathError(err))
	}
	defer pipe.Close()
	return r.buffered(path, pipe)
}

func (r *reader) buffered(name string, in io.Reader) (source, error) {
	data, err := r.readAll(name, in)
	return memorySource(name, data), err
}

// reference opens a path that a document in dir names.
func (r *reader) reference(dir, path string) (source, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, filepath.FromSlash(path))
	}
	roots := []string{dir, ".", r.Root}
	outside := fmt.Errorf("%s is outside the document's folder and the working directory: if you trust it, allow its folder with --root", path)
	// The lexical test comes first, so that nothing is learnt about a path outside.
	if !below(roots, path, filepath.Abs) && !below(roots, path, realPath) {
		return source{}, outside
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return source{}, fmt.Errorf("%s: %w: a path is relative to its document", path, pathError(err))
	case !below(roots, path, realPath):
		return source{}, outside
	case !info.Mode().IsRegular():
		return source{}, fmt.Errorf("%s is not a regular file: name one that is", path)
	}
	return fileSource(path, path, info.Size()), nil
}

func realPath(path string) (string, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(abs)
}

func below(roots []string, path string, resolve func(string) (string, error)) bool {
	path, err := resolve(path)
	return err == nil && slices.ContainsFunc(roots, func(root string) bool {
		base, baseErr := resolve(root)
		rel, relErr := filepath.Rel(base, path)
		return baseErr == nil && relErr == nil && filepath.IsLocal(rel)
	})
}

// stream is a source's text: unzipped, without a byte-order mark, and in UTF-8 or
// a one-byte encoding.
type stream struct {
	*bufio.Reader
	io.Closer
	zipped bool
}

// peekSize is how much of a file is looked at to tell its format.
const peekSize = 4096

func (s source) open() (*stream, error) {
	file, err := s.raw()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, pathError(err))
	}
	st := &stream{Reader: bufio.NewReaderSize(file, peekSize), Closer: file}
	head, _ := st.Peek(4) // a short file has no marks, and a read error will recur
	if bytes.HasPrefix(head, []byte{0x1f, 0x8b}) {
		packed := &counter{in: st.Reader}
		unpacked, err := gzip.NewReader(packed)
		if err != nil {
			return nil, errors.Join(fmt.Errorf("%s: the gzip data is damaged (%w): get the file again", s.name, err), file.Close())
		}
		st.Reader, st.zipped = bufio.NewReaderSize(&inflation{out: counter{in: unpacked}, packed: packed}, peekSize), true
		head, _ = st.Peek(4)
	}
	wide := func(order unicode.Endianness) {
		st.Reader = bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(st.Reader), peekSize)
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = st.Discard(3) // already peeked
	case len(head) < 2:
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0:
		wide(unicode.LittleEndian)
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0:
		wide(unicode.BigEndian)
	}
	return st, nil
}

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

func (r *reader) readAll(name string, in io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(in, r.maxBytes()+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, pathError(err))
	}
	if int64(len(data)) > r.maxBytes() {
		return nil, r.tooLarge(name)
	}
	return data, nil
}

func (r *reader) tooLarge(name string) error {
	return fmt.Errorf("%s: it is larger than the limit of %d bytes: %s", name, r.maxBytes(), raiseLimit)
}

// text returns all of a source, in UTF-8 with plain line ends.
func (r *reader) text(ctx context.Context, src source) ([]byte, error) {
	if src.size > r.maxBytes() {
		return nil, r.tooLarge(src.name)
	}
	st, err := src.open()
	if err != nil {
		return nil, err
	}
	defer st.Close()
	data, err := r.readAll(src.name, st)
	if err != nil {
		return nil, err
	}
	return normalise(data), ctx.Err()
}

func normalise(data []byte) []byte {
	if !utf8.Valid(data) { // each byte that is not UTF-8 is taken as Windows-1252
		text := make([]byte, 0, len(data))
		for rest := data; len(rest) > 0; {
			c, size := utf8.DecodeRune(rest)
			if c == utf8.RuneError && size == 1 {
				c = charmap.Windows1252.DecodeByte(rest[0])
			}
			text, rest = utf8.AppendRune(text, c), rest[size:]
		}
		data = text
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	return bytes.TrimSuffix(data, []byte("\x1a")) // the end-of-file mark of DOS
}
