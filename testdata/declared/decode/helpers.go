package decode

import (
	"encoding/json"
	"fmt"

	"fixtures/declared/lib"
)

type Server struct {
	Port int //bitrange:range Port in [1, 65535]
}

func within(n, lo, hi int) bool { return lo <= n && n <= hi }

func checkPort(n int) error {
	if n < 1 || n > 65535 {
		return fmt.Errorf("bad port %d", n)
	}
	return nil
}

func listen(port int) error {
	println(uint16(port))
	return nil
}

func (s *Server) check() error  { return checkPort(s.Port) }
func (s *Server) Listen() error { return listen(s.Port) }

func Helpers(data []byte) []*Server {
	var a, b, c, d, e Server
	json.Unmarshal(data, &a)
	json.Unmarshal(data, &b)
	json.Unmarshal(data, &c)
	json.Unmarshal(data, &d)
	json.Unmarshal(data, &e) // want `the value is in \[0, 65535\]`
	if !within(a.Port, 1, 65535) || checkPort(b.Port) != nil || c.check() != nil || !lib.IsPort(d.Port) || !within(e.Port, 0, 65535) {
		return nil
	}
	return []*Server{&a, &b, &c, &d, &e}
}

func Corrected(data []byte) (*Server, *Server) {
	var a, b Server
	json.Unmarshal(data, &a)
	json.Unmarshal(data, &b)
	a.Port = min(max(a.Port, 1), 65535)
	b.Port = max(b.Port, 1) // want `Server.Port`
	return &a, &b
}

func NoHelper(data []byte) error {
	var s Server
	json.Unmarshal(data, &s) // want `after decoding`
	return listen(s.Port)
}
