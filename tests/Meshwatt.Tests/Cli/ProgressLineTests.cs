using Meshwatt.Commands.Terminals;

namespace Meshwatt.Tests.Cli;

public sealed class ProgressLineTests
{
    private static readonly PlanProgress Searching = new("searching", 2000, 1900, 0.05, TimeSpan.Zero);

    [Fact]
    public void A_log_gets_the_latest_state_at_each_tick_and_nothing_after_the_end() =>
        Assert.Equal("   7 s  searching  best 2,000  bound 1,900  gap 5%\n", Shown(width: null));

    [Fact]
    public void A_screen_gets_one_line_that_fits_and_is_erased() =>
        Assert.Equal($"\r   7 s  searching  \r{new string(' ', 19)}\r", Shown(() => 20));

    private static string Shown(Func<int>? width)
    {
        using var error = new StringWriter { NewLine = "\n" };
        var clock = new ManualClock();
        using (var line = new ProgressLine(new(TextWriter.Null, error, width), clock))
        {
            line.Report(Searching with { Cost = 3000 });
            line.Report(Searching);
            clock.Tick(7);
        }

        clock.Tick(1);
        return error.ToString();
    }

    private sealed class ManualClock : TimeProvider
    {
        private long seconds;
        private TimerCallback? callback;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => seconds;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            this.callback = callback;
            return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }

        public void Tick(int elapsed)
        {
            seconds += elapsed;
            callback!(null);
        }
    }
}
