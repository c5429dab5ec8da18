package explore

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/dualgap/dualgap/formats"
)

//go:embed static
var static embed.FS

const (
	// maxBody holds maxSize prices of maxPriceText characters, twice over.
	maxBody = 32 << 10
	// maxHeader leaves room for the cookies that other local servers have set.
	maxHeader = 64 << 10
	// timeout limits the reading of a request, the work on it, and the writing of its answer.
	timeout = 10 * time.Second
	// policy lets the page load its own script and style, and talk to this server. Nothing else is allowed.
	policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)

// Serve serves the page on 127.0.0.1 until ctx is done. Port 0 takes any free port.
// It calls ready with the page's address, once that can be opened.
func (e *Explorer) Serve(ctx context.Context, port uint16, ready func(address string) error) error {
	var config net.ListenConfig
	listener, err := config.Listen(ctx, "tcp4", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return fmt.Errorf("%w: choose another --port, or leave it out", err)
	}
	defer func() { _ = listener.Close() }() // the server may have closed it already
	_, chosen, err := net.SplitHostPort(listener.Addr().String())
	if err != nil {
		return err
	}
	err = ready("http://127.0.0.1:" + chosen + "/")
	if err != nil {
		return err
	}
	server := &http.Server{
		Handler:     http.TimeoutHandler(e.handler(chosen), timeout, "the request took too long"),
		ReadTimeout: timeout, WriteTimeout: 2 * timeout, MaxHeaderBytes: maxHeader,
	}
	stop := context.AfterFunc(ctx, func() { _ = server.Close() }) // no request holds anything to save
	defer stop()
	err = server.Serve(listener)
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

func (e *Explorer) handler(port string) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", file("index.html", "text/html"))
	mux.Handle("GET /explore.css", file("explore.css", "text/css"))
	mux.Handle("GET /explore.js", file("explore.js", "text/javascript"))
	mux.Handle("GET /draw.js", file("draw.js", "text/javascript"))
	mux.Handle("GET /icon.svg", file("icon.svg", "image/svg+xml"))
	mux.Handle("POST /view", endpoint("application/json", e.viewJSON))
	mux.Handle("POST /download", endpoint("application/yaml", e.download))
	return guard(port, mux)
}

// guard refuses requests from other sites. A foreign Host is a name that someone has pointed
// at 127.0.0.1, and a foreign Origin is another site's script.
func guard(port string, next http.Handler) http.Handler {
	hosts := []string{"127.0.0.1:" + port, "localhost:" + port}
	if port == "80" { // browsers leave out the default port
		hosts = append(hosts, "127.0.0.1", "localhost")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		origin := r.Header.Get("Origin")
		if !slices.Contains(hosts, r.Host) || (origin != "" && origin != "http://"+r.Host) {
			http.Error(w, "this server answers only its own page: open http://"+hosts[0]+"/", http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// file serves an embedded file. The type is given because the system's table of types is a file too.
func file(name, mediaType string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		data, err := static.ReadFile("static/" + name)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		send(w, mediaType, data)
	}
}

func send(w http.ResponseWriter, mediaType string, data []byte) {
	w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
	w.Header().Set("Content-Length", strconv.Itoa(len(data)))
	_, _ = w.Write(data) // an error means that the browser has left
}

// endpoint reads a request, and sends what answer makes of it.
func endpoint(mediaType string, answer func(context.Context, request) ([]byte, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBody))
		decoder.DisallowUnknownFields()
		var req request
		err := decoder.Decode(&req)
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			http.Error(w, fmt.Sprintf("the request is larger than %d bytes", maxBody), http.StatusRequestEntityTooLarge)
			return
		}
		if err != nil {
			http.Error(w, "the request cannot be read: "+err.Error(), http.StatusBadRequest)
			return
		}
		data, err := answer(r.Context(), req)
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		send(w, mediaType, data)
	}
}

func (e *Explorer) viewJSON(ctx context.Context, req request) ([]byte, error) {
	v, err := e.respond(ctx, req)
	if err != nil {
		return nil, err
	}
	return json.Marshal(v)
}

func (e *Explorer) download(_ context.Context, req request) ([]byte, error) {
	s, err := e.decode(req.State)
	if err != nil {
		return nil, err
	}
	sc, err := newScene(e.in, s)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = formats.Write(&out, e.document(sc), formats.YAML)
	return out.Bytes(), err
}
