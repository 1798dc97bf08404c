using System.Runtime.InteropServices;
using System.Text;

namespace Windfall.Markets.Solving.Highs;

/// <summary>The C API of the HiGHS that comes with OR-Tools, whose own wrapper loses duals, bounds and solutions.</summary>
internal static class HighsApi
{
    public const int Error = -1, RowWise = 2, Minimize = 1, FeasibleSolution = 2, SimplexInterrupt = 1, MipInterrupt = 6;
    public const int Optimal = 7, Infeasible = 8, UnboundedOrInfeasible = 9, OutOfMemory = 18;
    public const int AtLower = 0, Basic = 1, AtUpper = 2, AtZero = 3;

    private const string Library = "highs";

    static HighsApi() => NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, (name, assembly, path) => name != Library
        ? 0
        : NativeLibrary.Load(OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1", assembly, path));

    /// <param name="answer">Begins with a whole number that stops the search unless it is 0.</param>
    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void Callback(int kind, nint message, nint state, nint answer, nint user);

    public static byte[] Text(string text) => Encoding.ASCII.GetBytes(text + '\0');

    [DllImport(Library, EntryPoint = "Highs_create")]
    public static extern nint Create();

    [DllImport(Library, EntryPoint = "Highs_destroy")]
    public static extern void Destroy(nint highs);

    [DllImport(Library, EntryPoint = "Highs_setStringOptionValue")]
    public static extern int SetOption(nint highs, byte[] name, byte[] value);

    [DllImport(Library, EntryPoint = "Highs_passMip")]
    public static extern int Pass(
        nint highs, int columns, int rows, int entries, int format, int sense, double offset, double[] costs, double[] columnLower, double[] columnUpper,
        double[] rowLower, double[] rowUpper, int[] starts, int[] indices, double[] values, int[]? integrality);

    [DllImport(Library, EntryPoint = "Highs_addVars")]
    public static extern int AddColumns(nint highs, int count, double[] lower, double[] upper);

    [DllImport(Library, EntryPoint = "Highs_addRows")]
    public static extern int AddRows(nint highs, int count, double[] lower, double[] upper, int entries, int[] starts, int[] indices, double[] values);

    [DllImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static extern int SetCosts(nint highs, int first, int last, double[] costs);

    [DllImport(Library, EntryPoint = "Highs_changeColsBoundsBySet")]
    public static extern int SetColumnBounds(nint highs, int count, int[] indices, double[] lower, double[] upper);

    [DllImport(Library, EntryPoint = "Highs_changeRowsBoundsBySet")]
    public static extern int SetRowBounds(nint highs, int count, int[] indices, double[] lower, double[] upper);

    [DllImport(Library, EntryPoint = "Highs_setSolution")]
    public static extern int SetSolution(nint highs, double[] values, double[]? rowValues, double[]? reducedCosts, double[]? duals);

    [DllImport(Library, EntryPoint = "Highs_getBasis")]
    public static extern int GetBasis(nint highs, [Out] int[] columns, [Out] int[] rows);

    [DllImport(Library, EntryPoint = "Highs_setBasis")]
    public static extern int SetBasis(nint highs, int[] columns, int[] rows);

    [DllImport(Library, EntryPoint = "Highs_setCallback")]
    public static extern int SetCallback(nint highs, Callback callback, nint user);

    [DllImport(Library, EntryPoint = "Highs_startCallback")]
    public static extern int StartCallback(nint highs, int kind);

    [DllImport(Library, EntryPoint = "Highs_getCallbackDataOutItem")]
    public static extern nint ItemOf(nint state, byte[] name);

    [DllImport(Library, EntryPoint = "Highs_run")]
    public static extern int Run(nint highs);

    [DllImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static extern int Status(nint highs);

    [DllImport(Library, EntryPoint = "Highs_getSolution")]
    public static extern int GetSolution(nint highs, [Out] double[] values, [Out] double[]? reducedCosts, [Out] double[]? rowValues, [Out] double[]? duals);

    [DllImport(Library, EntryPoint = "Highs_getIntInfoValue")]
    public static extern int GetInfo(nint highs, byte[] name, out int value);

    [DllImport(Library, EntryPoint = "Highs_getDoubleInfoValue")]
    public static extern int GetInfo(nint highs, byte[] name, out double value);
}
