// Another program on the same Windows machine. Its status is Windows' error code.
//
//     meddler replace NEW OLD        as an editor saves, by MoveFileEx
//     meddler rewrite NEW OLD        as another saves, with no sharing
//     meddler hold FILE COMMAND      runs the command while it has the file open
//     meddler interrupt FILE COMMAND presses Ctrl-C once the file exists
//     meddler explorer - COMMAND     starts the command in a console of its own

#include <string.h>
#include <windows.h>

static DWORD outcome(BOOL has_worked) { return has_worked ? 0 : GetLastError(); }

static DWORD rewrite(const char *from, const char *to) {
    static char bytes[1 << 22];
    DWORD count = 0;
    HANDLE source = CreateFileA(from, GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    if (!ReadFile(source, bytes, sizeof bytes, &count, NULL)) return GetLastError();
    HANDLE target = CreateFileA(to, GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, 0, NULL);
    return outcome(target != INVALID_HANDLE_VALUE && WriteFile(target, bytes, count, &count, NULL));
}

static BOOL WINAPI survive(DWORD event) { return event == CTRL_C_EVENT; }

int main(int argc, char **argv) {
    if (argc != 4) return ERROR_BAD_ARGUMENTS;
    const char *verb = argv[1], *file = argv[2];
    if (!strcmp(verb, "replace")) return (int)outcome(MoveFileExA(file, argv[3], MOVEFILE_REPLACE_EXISTING));
    if (!strcmp(verb, "rewrite")) return (int)rewrite(file, argv[3]);
    if (!strcmp(verb, "hold")) CreateFileA(file, GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);

    STARTUPINFOA start = {.cb = sizeof start};
    PROCESS_INFORMATION child;
    DWORD flags = strcmp(verb, "explorer") ? 0 : CREATE_NEW_CONSOLE, status = 0;
    if (!strcmp(verb, "interrupt")) {
        FreeConsole();
        AllocConsole();
        SetConsoleCtrlHandler(NULL, FALSE);
        SetConsoleCtrlHandler(survive, TRUE);
    }
    if (!CreateProcessA(NULL, argv[3], NULL, NULL, FALSE, flags, NULL, NULL, &start, &child)) return (int)GetLastError();
    if (!strcmp(verb, "interrupt")) {
        while (GetFileAttributesA(file) == INVALID_FILE_ATTRIBUTES && WaitForSingleObject(child.hProcess, 1)) {}
        GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
    }
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    // A shell sees only one byte.
    return status == STATUS_CONTROL_C_EXIT ? 130 : (int)status;
}
