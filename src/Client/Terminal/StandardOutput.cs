using System.Runtime.InteropServices;

namespace Windfall.Client.Terminal;

/// <summary>Keeps standard output for results. HiGHS prints some messages there whatever its options say.</summary>
internal static class StandardOutput
{
    private const int Output = 1;
    private const int Error = 2;
    private const int WindowsOutputHandle = -11;

    private static Stream? s_reserved;

    public static Stream Stream => s_reserved ?? Console.OpenStandardOutput();

    /// <summary>From now on, what native code prints goes to standard error. The terminal's size can no longer be asked.</summary>
    public static void Reserve()
    {
        // The console remembers this, and would otherwise go by standard error.
        _ = Console.IsOutputRedirected;
        if (OperatingSystem.IsWindows())
        {
            int kept = WindowsDuplicate(Output);
            _ = WindowsRedirect(Error, Output);
            _ = SetStdHandle(WindowsOutputHandle, HandleOf(kept));
            return;
        }

        // The stream has a descriptor of its own.
        s_reserved = Console.OpenStandardOutput();
        Console.SetOut(new StreamWriter(s_reserved, Console.OutputEncoding) { AutoFlush = true });
        _ = Redirect(Error, Output);
    }

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Redirect(int target, int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_dup")]
    private static extern int WindowsDuplicate(int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_dup2")]
    private static extern int WindowsRedirect(int target, int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_get_osfhandle")]
    private static extern nint HandleOf(int descriptor);

    [DllImport("kernel32")]
    private static extern int SetStdHandle(int which, nint handle);
}
