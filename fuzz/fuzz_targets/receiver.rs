//! The packet receiver on any mode and any LLRs. Streaming gives what a whole packet does.
#![no_main]

use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Plan, Receiver, Width};
use wifi_ldpc::{Backend, Code, Config, Decoder, Llrs};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[flags, mcs, width, low, high, piece, options], noise @ [_, _, _, _, ..])) =
        data.split_first_chunk()
    else {
        return;
    };
    let format = [Format::Ht, Format::Vht, Format::He, Format::Eht][usize::from(flags % 4)];
    let width = [
        Width::Mhz(20),
        Width::Mhz(40),
        Width::Mhz(160),
        Width::Ru(26),
        Width::Ru(132),
        Width::Ru(726),
    ][usize::from(width % 6)];
    let params = ModeParams::new(format, mcs, width)
        .with_streams(1 + (flags >> 5))
        .with_stbc(flags & 4 != 0)
        .with_dcm(flags & 8 != 0);
    let size = usize::from(u16::from_le_bytes([low, high]));
    let plan = Mode::new(params).and_then(|mode| match options & 16 {
        0 => Plan::new(mode, size).map(|plan| plan.with_extra(flags & 16 != 0)),
        _ => Plan::from_signalled(mode, size, options >> 5, flags & 16 != 0),
    });
    let Some(plan) = plan.ok().filter(|plan| plan.n_avbits() < 16_000) else { return };

    let floats: Vec<f32> = noise
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| f32::from_le_bytes(bytes))
        .cycle()
        .take(plan.n_avbits())
        .collect();
    let fixed: Vec<i8> =
        noise.iter().map(|byte| byte.cast_signed()).cycle().take(plan.n_avbits()).collect();
    let llrs =
        [Llrs::Float(&floats), Llrs::Fixed(&fixed), Llrs::Marked(&fixed), Llrs::Float(&floats)]
            [usize::from(options % 4)];
    let backend = Backend::available().take(1 + usize::from(options >> 2 & 3)).last().unwrap();
    let receiver = |backend| {
        Receiver::new(
            Decoder::with_config(
                Code::ALL[0],
                Config::default().with_max_iterations(2).with_backend(backend),
            )
            .unwrap(),
        )
    };

    let [mut whole, mut streamed] = [(); 2].map(|()| vec![0; plan.psdu_length()]);
    let expected = receiver(Backend::best()).receive(&plan, llrs, &mut whole, &mut []);
    let (mut streaming, piece) = (receiver(backend), 1 + 17 * usize::from(piece));
    streaming.start(&plan);
    let pushed = (0..llrs.len()).step_by(piece).try_for_each(|start| {
        streaming.push(llrs.get(start..llrs.len().min(start + piece)).unwrap(), |codeword| {
            codeword.copy_to(&mut streamed)
        })
    });
    assert_eq!(pushed.and_then(|()| streaming.finish()).ok(), expected.ok());
    assert!(expected.is_err() || whole == streamed);
});
