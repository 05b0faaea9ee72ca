# Run `gnuplot figure.gp` in this folder to draw figure.dat again.
set encoding utf8
unset key
set grid ytics linetype 1 linecolor rgb "#e4e4e4"
set style fill transparent solid 0.3 border
set errorbars 0.7
# The gap that an error bar leaves at its centre; 0 would mean the default.
set pointintervalbox 0.02

do for [format in "svg pdf"] {
if (format eq "svg") {
    set terminal svg size 1320,450 font "sans,13" background "white" noenhanced
    marker_size = 0.85; title_font = ",15"; caption_font = ",11"
} else {
    set terminal pdfcairo size 13.2,4.5 font "sans,13" \
        dashlength 1.8 noenhanced
    marker_size = 0.7; title_font = ",15"; caption_font = ",11"
}
set output "figure.".format
name1 = "2pl"
set style line 1 linecolor rgb "#000000" pointtype 4 dashtype (8,4) linewidth 1.6 pointsize marker_size * 1
name2 = "aria"
set style line 2 linecolor rgb "#b8609a" pointtype 2 dashtype (4,3) linewidth 1.6 pointsize marker_size * 1
name3 = "bamboo"
set style line 3 linecolor rgb "#009e73" pointtype 13 dashtype (14,4) linewidth 1.6 pointsize marker_size * 1.25
name4 = "group-lock"
set style line 4 linecolor rgb "#d55e00" pointtype 7 dashtype solid linewidth 1.6 pointsize marker_size * 1
name5 = "2pl, background detector"
set style line 5 linecolor rgb "#000000" pointtype 12 dashtype solid linewidth 1.6 pointsize marker_size * 1.1
set multiplot

# Panel 1
unset label; unset arrow
set lmargin at screen 0.0636
set rmargin at screen 0.3167
set tmargin at screen 0.8133
set bmargin at screen 0.2356
set label "Published (Wang et al.)" center at screen 0.1902, 0.8489
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Concurrent clients"
set xrange [6.58872814:1243.33556]
set logscale x
set xtics norotate center ("8" 8, "16" 16, "32" 32, "64" 64, "128" 128, "256" 256, "512" 512, "1024" 1024)
set ylabel "Throughput (transactions/s)"
set yrange [1751.4:42190.305]
set logscale y
set ytics ("1k" 1000, "2k" 2000, "5k" 5000, "10k" 10000, "20k" 20000, "50k" 50000, "100k" 100000, "200k" 200000, "500k" 500000)
plot "figure.dat" index "panel1-2pl-2d48ad" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel1-aria-2757d7" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel1-bamboo-0507f0" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel1-group-lock-25fe19" using 1:2 with linespoints linestyle 4

# Panel 2
unset label; unset arrow
set lmargin at screen 0.3970
set rmargin at screen 0.6500
set tmargin at screen 0.8133
set bmargin at screen 0.2356
set label "Measured here" center at screen 0.5235, 0.8489
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Concurrent clients"
set xrange [6.58872814:1243.33556]
set logscale x
set xtics norotate center ("8" 8, "16" 16, "32" 32, "64" 64, "128" 128, "256" 256, "512" 512, "1024" 1024)
set ylabel "Throughput (transactions/s)"
set yrange [6833.33333:4279116]
set logscale y
set ytics ("1k" 1000, "2k" 2000, "5k" 5000, "10k" 10000, "20k" 20000, "50k" 50000, "100k" 100000, "200k" 200000, "500k" 500000, "1M" 1000000, "2M" 2000000, "5M" 5000000, "10M" 10000000, "20M" 20000000, "50M" 50000000)
plot "figure.dat" index "panel2-2pl-01604d" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel2-2pl-01604d" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel2-aria-5e9d4e" using 1:2:3:4 with yerrorbars linecolor rgb "#b8609a" pointtype -1, \
     "figure.dat" index "panel2-aria-5e9d4e" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel2-bamboo-d099f8" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel2-bamboo-d099f8" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel2-group-lock-2802b9" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel2-group-lock-2802b9" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel2-2pl-background-detector-843e16" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel2-2pl-background-detector-843e16" using 1:2 with linespoints linestyle 5

# Panel 3
unset label; unset arrow
set lmargin at screen 0.7303
set rmargin at screen 0.9833
set tmargin at screen 0.8133
set bmargin at screen 0.2356
set label "Simulated: 80 cores, paper profile" center at screen 0.8568, 0.8489
set border 3; set tics; set tics out nomirror scale 0.5
set xlabel "Concurrent clients"
set xrange [6.58872814:1243.33556]
set logscale x
set xtics norotate center ("8" 8, "16" 16, "32" 32, "64" 64, "128" 128, "256" 256, "512" 512, "1024" 1024)
set ylabel "Throughput (transactions/s)"
set yrange [1076:46136.8425]
set logscale y
set ytics ("1k" 1000, "2k" 2000, "5k" 5000, "10k" 10000, "20k" 20000, "50k" 50000, "100k" 100000, "200k" 200000, "500k" 500000)
plot "figure.dat" index "panel3-2pl-40cba6" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel3-2pl-40cba6" using 1:2 with linespoints linestyle 1, \
     "figure.dat" index "panel3-aria-cb815a" using 1:2:3:4 with yerrorbars linecolor rgb "#b8609a" pointtype -1, \
     "figure.dat" index "panel3-aria-cb815a" using 1:2 with linespoints linestyle 2, \
     "figure.dat" index "panel3-bamboo-63a565" using 1:2:3:4 with yerrorbars linecolor rgb "#009e73" pointtype -1, \
     "figure.dat" index "panel3-bamboo-63a565" using 1:2 with linespoints linestyle 3, \
     "figure.dat" index "panel3-group-lock-c651c7" using 1:2:3:4 with yerrorbars linecolor rgb "#d55e00" pointtype -1, \
     "figure.dat" index "panel3-group-lock-c651c7" using 1:2 with linespoints linestyle 4, \
     "figure.dat" index "panel3-2pl-background-detector-fee985" using 1:2:3:4 with yerrorbars linecolor rgb "#000000" pointtype -1, \
     "figure.dat" index "panel3-2pl-background-detector-fee985" using 1:2 with linespoints linestyle 5

# Title, caption and legend
unset border; unset tics; unset xlabel; unset ylabel; unset logscale; unset label; unset arrow
set label "Figure 8a: Hotspot update against Aria and Bamboo, throughput" center at screen 0.5000, 0.9689 font title_font
set label "Measured: threads 2, statement-delay 93 µs, commit-delay 54 µs. Simulated: simulate-cores 80, profile paper. Hot rows: hot-threshold 4, batch-size 10, batch-mode dynamic, handover commit,\nhot-rows-per-txn 16. Means of 3 runs; bars span them." center font caption_font at screen 0.5000, 0.0756
set arrow from screen 0.0386, 0.9200 to screen 0.0720, 0.9200 nohead linestyle 1
set label "" at screen 0.0553, 0.9200 point linestyle 1 front
set label name1 at screen 0.0765, 0.9200
set arrow from screen 0.2262, 0.9200 to screen 0.2595, 0.9200 nohead linestyle 2
set label "" at screen 0.2429, 0.9200 point linestyle 2 front
set label name2 at screen 0.2641, 0.9200
set arrow from screen 0.4138, 0.9200 to screen 0.4471, 0.9200 nohead linestyle 3
set label "" at screen 0.4305, 0.9200 point linestyle 3 front
set label name3 at screen 0.4517, 0.9200
set arrow from screen 0.6014, 0.9200 to screen 0.6347, 0.9200 nohead linestyle 4
set label "" at screen 0.6180, 0.9200 point linestyle 4 front
set label name4 at screen 0.6392, 0.9200
set arrow from screen 0.7889, 0.9200 to screen 0.8223, 0.9200 nohead linestyle 5
set label "" at screen 0.8056, 0.9200 point linestyle 5 front
set label name5 at screen 0.8268, 0.9200
plot [0:1] [0:1] 2 notitle
unset arrow
unset multiplot
unset output
}
# Once edited, this script is kept. Checksum as generated: 6b5de4ec91f9e23e
