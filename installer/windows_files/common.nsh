; What the installer and the launcher share. windows.py defines the names in capitals.
Unicode true
; NSIS for Windows comes with 32-bit stubs only, and a 64-bit wine alone cannot run those.
!if /FileExists "${NSISDIR}/Stubs/zlib-amd64-unicode"
  Target amd64-unicode
!endif
RequestExecutionLevel user
ManifestDPIAware true
Name "${TITLE}"
OutFile "${OUTPUT}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${TITLE}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "Free software under the MIT licence"
