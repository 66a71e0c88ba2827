; Operands are evaluated from left to right, and a variable hides a primitive or a keyword.
(print (let ([x 1]) (+ x (begin (set! x 40) (let ([x 2]) x)))))
(print (let ([a 1] [b 2]) (let ([a b] [b a]) (list a b))))
(print (or (and 1 (not 2)) (print #f) (and 3 4)))
(let ([if +] [+ 3]) (if + 4))
