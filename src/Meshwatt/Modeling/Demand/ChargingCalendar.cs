using Meshwatt.Domain;

namespace Meshwatt.Modeling.Demand;

/// <summary>
/// A fleet's stays, laid on the steps of a stretch. Its batteries are measured against charging evenly, so they are 0 ahead when they come
/// and go.
/// </summary>
internal sealed class ChargingCalendar
{
    public ChargingCalendar(Timeline timeline, Stretch stretch, Fleet fleet, bool isCyclic)
    {
        double[] Zeros() => new double[stretch.Count];
        (Plugged, DueKwh, AtOnceKw, MostMissedKwh, Ahead) = (Zeros(), Zeros(), Zeros(), Zeros(), (Zeros(), Zeros()));
        var (stepHours, fastest) = (timeline.StepHours, fleet.MostChargeKw * fleet.Efficiency);
        foreach (var stay in fleet.StaysIn(timeline, stretch, isCyclic))
        {
            // A night that the clocks shorten may be too short for the whole need.
            var (length, since) = (stay.Hours, stay.HoursBefore);
            var need = Math.Min(fleet.Count * fleet.NeedKwh, fastest * length);
            foreach (var (step, hours) in stay.Steps)
            {
                AtOnceKw[step] =
                    (Math.Min(need, fastest * (since + hours)) - Math.Min(need, fastest * since)) / fleet.Efficiency / stepHours;
                since += hours;
                (Plugged[step], DueKwh[step]) = (hours / stepHours, need * hours / length);
                (Ahead.Low[step], Ahead.High[step]) = (
                    -(fleet.Count * fleet.SpareKwh) - (need * since / length),
                    need - (need * since / length)
                );
            }

            var last = stay.Steps[^1].Step;
            (Ahead.Low[last], Ahead.High[last], MostMissedKwh[last]) = (
                0,
                stay.HoursAfter > 0 ? Math.Max(0, Ahead.High[last]) : 0,
                need * since / length
            );
            Wraps |= last < stay.Steps[0].Step;
        }
    }

    /// <summary>The share of each step that the vehicles are there.</summary>
    public double[] Plugged { get; }

    /// <summary>What charging evenly would add to the batteries.</summary>
    public double[] DueKwh { get; }

    /// <summary>What charging at full power from arrival draws.</summary>
    public double[] AtOnceKw { get; }

    /// <summary>In the last step of a stay, all that was due in it.</summary>
    public double[] MostMissedKwh { get; }

    /// <summary>How far ahead the batteries can be after each step.</summary>
    public (double[] Low, double[] High) Ahead { get; }

    /// <summary>Whether a stay runs from the stretch's end round to its start.</summary>
    public bool Wraps { get; }
}
