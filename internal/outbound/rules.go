package outbound

import (
	"cmp"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/idna"

	"github.com/guildhall-chat/guildhall/internal/fault"
)

const maxURL = 2048

// ErrUnsafeURL refuses a URL, or the address that it resolved to.
var ErrUnsafeURL = fault.New(fault.Invalid, "unsafe_callback_url",
	"The URL must be a public HTTPS address on port 443.")

var (
	hostNames = idna.New(idna.MapForLookup(), idna.StrictDomainName(false))
	// A top-level name starts with a letter, which rules out the octal, hex and short spellings of an address.
	domainName      = regexp.MustCompile(`^([a-z0-9_-]{1,63}\.)+[a-z][a-z0-9-]{0,62}$`)
	privateSuffixes = []string{".local", ".localhost", ".localdomain", ".internal", ".home.arpa"}

	globalIPv6 = netip.MustParsePrefix("2000::/3")
	// nat64 holds an IPv4 address in its last four bytes. IPv6-only networks reach the IPv4 internet through it.
	nat64 = netip.MustParsePrefix("64:ff9b::/96")
	// reserved has the special-purpose ranges that netip's own predicates leave out.
	reserved = []netip.Prefix{
		netip.MustParsePrefix("0.0.0.0/8"),
		netip.MustParsePrefix("100.64.0.0/10"),
		netip.MustParsePrefix("192.0.0.0/24"),
		netip.MustParsePrefix("192.0.2.0/24"),
		netip.MustParsePrefix("192.88.99.0/24"),
		netip.MustParsePrefix("198.18.0.0/15"),
		netip.MustParsePrefix("198.51.100.0/24"),
		netip.MustParsePrefix("203.0.113.0/24"),
		netip.MustParsePrefix("240.0.0.0/4"),
		netip.MustParsePrefix("2001::/23"),
		netip.MustParsePrefix("2001:db8::/32"),
		netip.MustParsePrefix("2002::/16"),
		netip.MustParsePrefix("3fff::/20"),
	}
)

// Check returns ErrUnsafeURL unless the URL may be saved. It looks nothing up.
func (c *Client) Check(rawURL string) error {
	u, err := url.Parse(rawURL)
	if err != nil || len(rawURL) > maxURL || strings.ContainsAny(rawURL, " \x00") || u.User != nil {
		return ErrUnsafeURL
	}
	defaultPort, known := map[string]string{"http": "80", "https": "443"}[u.Scheme]
	port := cmp.Or(u.Port(), defaultPort)
	if known && c.exempt(net.JoinHostPort(u.Hostname(), port)) {
		return nil
	}
	if u.Scheme != "https" || port != "443" || !isPublicHost(u.Hostname()) {
		return ErrUnsafeURL
	}
	return nil
}

func (c *Client) exempt(hostPort string) bool {
	return slices.Contains(c.allowed, strings.ToLower(hostPort))
}

func isPublicHost(host string) bool {
	if address, err := netip.ParseAddr(host); err == nil {
		return address.Is4() && isPublic(address)
	}
	name, err := hostNames.ToASCII(host)
	name = strings.TrimSuffix(name, ".")
	return err == nil && domainName.MatchString(name) &&
		!slices.ContainsFunc(privateSuffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

func isPublic(address netip.Addr) bool {
	address = address.Unmap()
	if nat64.Contains(address) {
		address = netip.AddrFrom4([4]byte(address.AsSlice()[12:]))
	}
	return address.IsGlobalUnicast() && !address.IsPrivate() && (address.Is4() || globalIPv6.Contains(address)) &&
		!slices.ContainsFunc(reserved, func(prefix netip.Prefix) bool { return prefix.Contains(address) })
}

// checkResolved judges the ip:port that a socket is about to connect to.
func checkResolved(ipPort string) error {
	if resolved, err := netip.ParseAddrPort(ipPort); err != nil || !isPublic(resolved.Addr()) {
		return ErrUnsafeURL
	}
	return nil
}
