export const SONG_TEMPLATE = `; The first track of each channel: pulse, square, triangle, noise.
; A label becomes a track by being named here or in a call.
.channels Melody, Silent, Bass, Drums

Melody:
    tempo 32                    ; 64 ticks a second
    volume 40
    volslide -2                 ; each note fades
    note cn5
    wait 16
    note en5
    wait 16
    note gn5
    wait 32
    call Melody                 ; a call to the running track loops it

Bass:
    volume 56
    note cn3
    wait 32
    note gn3
    wait 32
    call Bass

Drums:
    volume 32                   ; the noise channel is played with its volume
    volslide -8
    wait 16
    call Drums

Silent:
    stop
`;

export const EFFECT_TEMPLATE = `; A sound effect is one track, without a header.
    volume 63
    volslide -4
    note bn5
    wait 4
    note en6
    wait 16
    stop
`;

export const DRAFT_TEMPLATE = `; The first track of each channel: pulse, square, triangle, noise.
.channels Melody, Silent, Bass, Silent

Melody:
    note cn5
    wait 12
    note en5
    wait 12
    note gn5
    wait 18
    noteoff
    wait 6
    call Melody                 ; a call to the running track loops it

Bass:
    note cn3
    wait 24
    note gn3
    wait 24
    call Bass

Silent:
    return
`;

export const ATM2_TEMPLATE = `; The first pattern of each channel: three pulse waves and noise.
; Without this line, the text is a sound effect on one channel.
.channels Melody, Bass, Silent, Silent

Melody:
    tempo 32                    ; about 32 ticks a second
    loop Melody                 ; where to start again once all channels have stopped
    volume 96
    volslide -6                 ; each note fades
    note cn5
    wait 8
    note en5
    wait 8
    note gn5
    wait 16
    return

Bass:
    loop Bass
    volume 64
    duty 64
    note cn3
    wait 16
    note gn2
    wait 16
    return

Silent:
    return
`;
