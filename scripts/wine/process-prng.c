// The native compiler is written in Go, whose runtime takes its random numbers from ProcessPrng in
// bcryptprimitives.dll. Wine 8 lacks that library, so this one answers with the older RtlGenRandom.
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
  return RtlGenRandom(data, (ULONG)size);
}
