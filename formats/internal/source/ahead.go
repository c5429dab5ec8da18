package source

import (
	"io"
	"sync"
)

// largeFile is the size from which a file is worth more goroutines than one.
const largeFile = 1 << 20

// IsLarge reports whether the file takes long enough to read for other processors to help.
func (s File) IsLarge() bool { return s.size >= largeFile }

// readAhead reads in on another goroutine, a block ahead of the caller. stop ends that
// goroutine, and waits for it.
func readAhead(in io.Reader) (ahead io.Reader, stop func()) {
	const blockSize = 64 << 10 // what the next layer takes in one read
	out, pipe := io.Pipe()
	var copying sync.WaitGroup
	copying.Go(func() {
		plain := struct{ io.Reader }{in} // hides any WriteTo, which would choose its own blocks
		_, err := io.CopyBuffer(pipe, plain, make([]byte, blockSize))
		pipe.CloseWithError(err)
	})
	return out, func() {
		out.CloseWithError(nil)
		copying.Wait()
	}
}
