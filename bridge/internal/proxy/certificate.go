package proxy

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"time"

	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

// newCertificate returns a certificate for Discord's hosts and, as PEM, the authority that signed it. The
// authority can vouch for Discord's domains alone, and its key is gone when this function returns.
func newCertificate() (leaf tls.Certificate, authorityPEM []byte, err error) {
	authorityKey, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return leaf, nil, err
	}
	leafKey, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return leaf, nil, err
	}
	// A bot may run for years, and its certificate must not lapse under it.
	from, until := time.Now().AddDate(0, 0, -1), time.Now().AddDate(10, 0, 0)
	authority := &x509.Certificate{
		Subject:   pkix.Name{CommonName: "Guildhall launcher " + rand.Text()},
		NotBefore: from, NotAfter: until,
		IsCA: true, BasicConstraintsValid: true, MaxPathLenZero: true,
		KeyUsage:     x509.KeyUsageCertSign,
		SubjectKeyId: []byte(rand.Text()),

		PermittedDNSDomainsCritical: true,
		PermittedDNSDomains:         route.Domains(),
		ExcludedIPRanges: []*net.IPNet{
			{IP: net.IPv4zero.To4(), Mask: net.CIDRMask(0, 32)},
			{IP: net.IPv6zero, Mask: net.CIDRMask(0, 128)},
		},
	}
	authorityDER, err := x509.CreateCertificate(rand.Reader, authority, authority, authorityKey.Public(), authorityKey)
	if err != nil {
		return leaf, nil, err
	}
	template := &x509.Certificate{
		Subject:   pkix.Name{Organization: []string{"Guildhall launcher"}},
		NotBefore: from, NotAfter: until,
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	for _, domain := range route.Domains() {
		template.DNSNames = append(template.DNSNames, domain, "*."+domain)
	}
	leafDER, err := x509.CreateCertificate(rand.Reader, template, authority, leafKey.Public(), authorityKey)
	if err != nil {
		return leaf, nil, err
	}
	leaf = tls.Certificate{Certificate: [][]byte{leafDER}, PrivateKey: leafKey}
	return leaf, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: authorityDER}), nil
}
