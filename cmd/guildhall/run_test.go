package main

import "testing"

func TestRunFindsTheServerInTheEnvironment(t *testing.T) {
	for want, env := range map[string]map[string]string{
		"http://127.0.0.1:8080": {},
		"http://127.0.0.1:81":   {"GUILDHALL_LISTEN": ":81"},
		"http://127.0.0.1:82":   {"GUILDHALL_LISTEN": "0.0.0.0:82"},
		"http://[::1]:83":       {"GUILDHALL_LISTEN": "[::1]:83"},
		"https://public.test":   {"GUILDHALL_LISTEN": ":81", "GUILDHALL_PUBLIC_URL": "https://public.test"},
		"https://chosen.test":   {"GUILDHALL_PUBLIC_URL": "https://public.test", "GUILDHALL_SERVER": "https://chosen.test"},
	} {
		if got := defaultServer(func(name string) string { return env[name] }); got != want {
			t.Errorf("with %v: got %s, want %s", env, got, want)
		}
	}
}
