using Meshwatt.Domain;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>Turns an OpenDSS <c>CapControl</c>, whose settings are in its relay's volts and amperes, into a shunt's control.</summary>
internal sealed class DssCapControl(
    ImportedNetwork network,
    DssScript script,
    DssBuses buses,
    IReadOnlyDictionary<string, DssCapControl.Meter> meters
)
{
    /// <summary>Null, with a note, for one that cannot be followed.</summary>
    public ShuntControl? Of(DssElement control, DssReactance capacitor)
    {
        var made = Settings(control, capacitor);
        if (
            made is null
            || made is { By: not ShuntSignal.Time } && made.OnAt == made.OffAt
            || made is { By: ShuntSignal.Voltage } and ({ OnAt: < 0.5 or > 1.5 } or { OffAt: < 0.5 or > 1.5 })
        )
        {
            network.Note(
                "These capacitors stay as they are, since their control's type, element or settings cannot be followed",
                control.Label
            );
            return null;
        }

        if (!control.IsYes("voltoverride") || made.By == ShuntSignal.Voltage)
        {
            return made;
        }

        var sensed = control["vbus"]?.Bus is { } bus && network.Nodes.ContainsKey(bus) ? bus : SensedBus(control) ?? capacitor.From;
        var (least, most) = (PerUnit(control, "vmin", 115, capacitor, sensed), PerUnit(control, "vmax", 126, capacitor, sensed));
        var isSound = least >= 0.5 && least < most && most <= 1.5;
        network.Note(
            isSound
                ? "A capacitor's voltage override looks at its own bus"
                : "Voltage overrides that are far from the bus's voltage are left out",
            control.Label
        );
        return isSound ? made with { MinVoltage = least, MaxVoltage = most } : made;
    }

    private ShuntControl? Settings(DssElement control, DssReactance capacitor)
    {
        var type = control["usermodel"] is null ? control["type"]?.Word.FirstOrDefault() ?? 'c' : 'u';
        var (on, off) = (control.Number("onsetting", 300), control.Number("offsetting", 200));
        if (type == 't')
        {
            return Daily(on, off);
        }

        if (SensedBus(control) is not { } bus)
        {
            return null;
        }

        if (type == 'v')
        {
            double Volts(string setting, double otherwise) => PerUnit(control, setting, otherwise, capacitor, bus);
            return new()
            {
                By = ShuntSignal.Voltage,
                Node = bus,
                OnAt = Volts("onsetting", 300),
                OffAt = Volts("offsetting", 200),
            };
        }

        if (meters.GetValueOrDefault(script.Find(control.Required("element")).Label) is not { } meter)
        {
            return null;
        }

        var (flow, amps) = (new ShuntControl { Branch = meter.Branch, Node = bus }, control.Number("ctratio", 60) * meter.Phases / 3);
        double? Factor(string setting) => control[setting]?.PowerFactor;
        return type switch
        {
            'c' => flow with { By = ShuntSignal.Current, OnAt = on * amps, OffAt = off * amps },
            'k' => flow with { By = ShuntSignal.Kvar, OnAt = on / meter.Share, OffAt = off / meter.Share },
            'p' => flow with { By = ShuntSignal.PowerFactor, OnAt = Factor("onsetting") ?? 0.95, OffAt = Factor("offsetting") ?? -0.95 },
            _ => null,
        };
    }

    private static ShuntControl? Daily(double on, double off) =>
        on is >= 0 and <= 24 && off is >= 0 and <= 24 && on % 24 != off % 24
            ? new() { By = ShuntSignal.Time, Times = [new() { Hours = [new(on % 24, off == 0 ? 24 : off)] }] }
            : null;

    private string? SensedBus(DssElement control)
    {
        var (element, terminal) = (script.Find(control.Required("element")), control["terminal"]?.Count(1, 3) ?? 1);
        var bus =
            element.Class is "transformer" or "autotrans" ? new DssTransformer(element).Windings.ElementAtOrDefault(terminal - 1)?.Node
            : element.Class == "vsource" ? new DssSource(element).Bus
            : (element[Invariant($"bus{terminal}")] ?? element["bus1"])?.Bus;
        return bus is not null && network.Nodes.ContainsKey(bus) ? bus : null;
    }

    /// <summary>The relay of a delta bank sees the voltage between two phases, unless it takes the mean, least or most of all.</summary>
    private double PerUnit(DssElement control, string setting, double otherwise, DssReactance capacitor, string bus)
    {
        var isBetweenPhases = capacitor.IsDelta && control["ptphase"]?.Word is not ['a' or 'm', ..];
        var volts = control.Number(setting, otherwise) * control.Number("ptratio", 60);
        return volts / (1000 * buses.KvBetween(bus, 1, isBetweenPhases ? 2 : 0));
    }

    /// <summary>
    /// The branch that stands for an element, how many phases that branch has, and the share of its power that the element carries.
    /// </summary>
    internal sealed record Meter(string Branch, int Phases, double Share = 1);
}
