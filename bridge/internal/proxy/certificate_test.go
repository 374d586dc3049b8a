package proxy

import (
	"crypto/x509"
	"encoding/pem"
	"slices"
	"testing"

	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

func TestTheAuthorityIsConfinedToDiscord(t *testing.T) {
	_, authorityPEM, err := newCertificate()
	if err != nil {
		t.Fatal(err)
	}
	block, _ := pem.Decode(authorityPEM)
	authority, err := x509.ParseCertificate(block.Bytes)
	if err != nil {
		t.Fatal(err)
	}
	if !authority.PermittedDNSDomainsCritical || !slices.Equal(authority.PermittedDNSDomains, route.Domains()) ||
		len(authority.ExcludedIPRanges) != 2 || !authority.MaxPathLenZero {
		t.Errorf("permits %v, excludes %v", authority.PermittedDNSDomains, authority.ExcludedIPRanges)
	}
}
