using Microsoft.JSInterop;

namespace Meshwatt.Workbench.Editing;

/// <summary>
/// Calls the functions that the editor's scripts put on <c>caseEditor</c>. A tab may close at any time, which is no fault.
/// </summary>
internal static class Browser
{
    public static Task TellAsync(this IJSRuntime script, string function, params object?[] arguments) =>
        script.AskAsync<object>(function, arguments);

    public static async Task<T?> AskAsync<T>(this IJSRuntime script, string function, params object?[] arguments)
    {
        try
        {
            return await script.InvokeAsync<T?>("caseEditor." + function, arguments);
        }
        catch (Exception error) when (error is JSDisconnectedException or OperationCanceledException)
        {
            return default;
        }
    }
}
